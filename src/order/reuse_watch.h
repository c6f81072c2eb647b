// Across files, a receive takes whichever send of its `unicast` id is in flight. If the id serves again, that
// is the k-th send for the k-th receive as long as one file has all the sends, one has all the receives, and
// each end takes effect in its file's order. Anything else is a guess, and must be said to be one.
//
// While an id has its slot, its last send and receive are known exactly. Once it is freed, a cache keeps its
// two files until later ids push it out. That is after 65,536 of them on average, and hardly ever within
// 5,000. RecentIds would be exact, but makes a check of hosts' logs a tenth slower.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "order/id_table.h"

namespace hearsay::order {

/// For one channel.
class ReuseWatch {
 public:
  /// If the files may begin mid-run, nobody knows which send is the k-th.
  explicit ReuseWatch(bool may_begin_mid_run) : may_begin_mid_run_(may_begin_mid_run) {}

  /// Takes each send and receive as it takes effect. A later line of a file has no smaller `turn`.
  void note(const IdTable& ids, std::uint32_t slot, bool is_send, std::uint32_t file, std::uint64_t turn) {
    if (slot >= live_.size()) live_.resize(ids.slots());
    const Place place = (Place{file} + 1) << turn_bits | turn;
    const Place last = std::exchange(live_[slot][is_send ? 1 : 0], place);
    if (last != 0 && (may_begin_mid_run_ || (last ^ place) >> turn_bits != 0 || last > place))
      note_guess(ids.text(slot));
  }
  /// For slots that are about to be freed, and for all others at the end of the trace.
  void release(const IdTable& ids, std::span<const std::uint32_t> slots);
  bool was_received(const IdTable& ids, std::uint32_t slot) const;

  void note_guess(std::string_view id);
  /// The least id whose pairing is a guess.
  const std::optional<std::string>& guess() const { return guess_; }

 private:
  /// A file, counted from 1, above a turn; or 0.
  using Place = std::uint64_t;
  static constexpr int turn_bits = 44;
  /// Newest first. An entry has 48 bits of an id's hash, and a byte for each of its files.
  using Bucket = std::array<std::uint64_t, 4>;
  static constexpr std::size_t buckets = std::size_t{1} << 14;

  bool may_begin_mid_run_;
  std::vector<std::array<Place, 2>> live_;  ///< The last receive and the last send of each slot.
  std::vector<Bucket> freed_;
  std::optional<std::string> guess_;
};

}  // namespace hearsay::order
