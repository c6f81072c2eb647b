// Sorts texts in bounded memory: what does not fit goes to a temporary file in sorted runs, which are merged.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "check/file_order.h"

namespace hearsay::check {

/// A violation's place in a listing.
struct ListingKey {
  std::uint64_t execution = 0;
  std::uint64_t stamp = 0;
  Spot spot;
  std::uint32_t claim = 0;
  auto operator<=>(const ListingKey&) const = default;
};

class Spool {
 public:
  struct Entry {
    ListingKey key;
    std::string_view text;
  };

  /// Where no temporary file can be made, everything stays in memory.
  explicit Spool(std::size_t memory_bytes = std::size_t{4} << 20) : memory_bytes_(memory_bytes) {}
  ~Spool();
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;

  void add(const ListingKey& key, std::string_view text);
  /// The least that is left, valid until the next call; null at the end. Nothing can be added after this.
  const Entry* next();

 private:
  /// Stands before each text.
  struct Head {
    ListingKey key;
    std::uint64_t size = 0;
  };
  struct Run {
    std::uint64_t begin = 0;  ///< Of what is still in the file.
    std::uint64_t end = 0;
    std::string bytes;
    std::size_t taken = 0;
    Entry entry;
  };

  std::string take_sorted();
  void spill();
  void start_merging();
  void buffer(Run& run, std::size_t size) const;
  bool advance(Run& run) const;
  [[noreturn]] void fail(int error) const;

  std::size_t memory_bytes_;
  std::string held_;
  std::vector<std::pair<ListingKey, std::size_t>> starts_;  ///< In `held_`.
  std::string folder_;
  int descriptor_ = -1;
  std::vector<Run> runs_;
  std::vector<Run*> heap_;
  bool merging_ = false;
};

}  // namespace hearsay::check
