// Sorts entries stably by the bytes of their keys, in bounded memory. Each time the memory is full, what it
// holds goes to a temporary file as a sorted run; at the end all runs are merged.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/spill_file.h"

namespace hearsay {

/// Appends the lowest `bytes` of a number, highest first, so that keys compare as the numbers do.
inline void append_big_endian(std::string& key, std::uint64_t number, std::size_t bytes = 8) {
  const std::uint64_t swapped = __builtin_bswap64(number << (64 - 8 * bytes));
  key.append(reinterpret_cast<const char*>(&swapped), bytes);
}

class ExternalSort {
 public:
  struct Entry {
    std::string_view key;
    std::string_view value;
  };

  explicit ExternalSort(const SpillOptions& options);

  /// Throws Error if the disk fails, as next() does.
  void add(std::string_view key, std::string_view value);
  /// The least that is left, valid until the next call; null at the end. Nothing can be added after this.
  const Entry* next();

 private:
  using Prefix = std::array<std::uint64_t, 2>;  ///< A key's first bytes, which settle most comparisons.

  struct Held {
    Prefix prefix;
    std::size_t begin;  ///< In `bytes_`.
    std::size_t size;
  };
  struct Run {
    SpillCursor cursor;
    std::uint64_t begin = 0;
    Prefix prefix = {};
    Entry entry;
  };

  static Prefix prefix_of(std::string_view key);
  static bool advance(Run& run);
  std::string_view bytes_of(std::size_t held) const;
  void sort_held();
  void write_run();
  void start_merging();

  std::size_t memory_bytes_;
  std::string bytes_;
  std::vector<Held> held_;
  SpillFile file_;
  std::vector<std::uint64_t> run_ends_;
  bool is_reading_ = false;
  std::size_t next_held_ = 0;  ///< If all fitted in memory.
  Entry entry_;
  std::deque<Run> runs_;
  std::vector<Run*> heap_;
};

}  // namespace hearsay
