// Across files, a receive takes whichever send of its `unicast` id is in flight. If the id serves again, that
// is the k-th send for the k-th receive as long as one file has all the sends, one has all the receives, and
// each end takes effect in its file's order. Anything else is a guess, and must be said to be one.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "base/error.h"
#include "order/recent_ids.h"

namespace hearsay::order {

/// A message as all processes know it.
struct MessageName {
  std::uint32_t channel = 0;
  std::string id;
  auto operator<=>(const MessageName&) const = default;
};

class ReuseWatch {
 public:
  /// If the files may begin mid-run, nobody knows which send is the k-th.
  ReuseWatch(std::size_t channels, bool may_begin_mid_run)
      : ends_(2 * channels), may_begin_mid_run_(may_begin_mid_run) {}

  /// Takes each send and receive as it takes effect. A later line of a file has no smaller `turn`.
  void note(std::uint32_t channel, std::string_view id, bool is_send, std::uint32_t file, std::uint64_t turn);
  bool was_received(std::uint32_t channel, std::string_view id) const {
    return ends_[std::size_t{2} * channel].find(id).has_value();
  }
  void note_guess(std::uint32_t channel, std::string_view id);
  /// Starts a new trace, and keeps the guess.
  void clear() { ends_ = std::vector<RecentIds>(ends_.size()); }

  /// The least of the messages whose pairing is a guess.
  const std::optional<MessageName>& guess() const { return guess_; }

 private:
  std::vector<RecentIds> ends_;  ///< The receives and the sends of each channel.
  bool may_begin_mid_run_;
  std::optional<MessageName> guess_;
};

}  // namespace hearsay::order
