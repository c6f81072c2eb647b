// The fast way through lines whose keys come and go. A kernel vouches for a window of lines at once, so that
// only the values that the spec reads are looked at.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "log/formats/format.h"
#include "log/formats/scan/kernels.h"

namespace hearsay::log {

class LineScanner {
 public:
  /// A key of the format ends at one of the `key_ends`, and so holds none.
  LineScanner(Collector& collector, ScanKernel ScanKernels::* kernel, std::string_view key_ends);

  /// False if the processor or the spec does not suit it, or too many lines of this chunk were unusual.
  bool pays() const { return kernel_ != nullptr && credit_ > 0; }
  void start_chunk() { credit_ = std::max(credit_, first_credit); }

  /// Completes records from the line at `at` on, and returns the start of the first line that it cannot take.
  /// read_value(the key's end, its slots) feeds the collector, or returns false.
  template <class ReadValue>
  const char* read_lines(const char* at, Chunk& chunk, ReadValue&& read_value) {
    while (pays()) {
      const char* const window = at;
      for (const std::uint16_t place : scan(window, chunk)) {
        const char* stop = window + place;
        if (*stop == '\n') {
          chunk.end_record(collector_, at, stop - (stop[-1] == '\r' ? 1 : 0));
          ++chunk.line;
          at = stop + 1;
        } else if (Key* key = find_key(stop)) {
          if (std::exchange(key->line, at) != at && read_value(stop + key->name.size(), key->slots)) continue;
          collector_.drop_record();
          settle(at - window);
          return at;
        }
      }
      if (!settle(at - window)) break;
    }
    return at;
  }

 private:
  static constexpr std::ptrdiff_t first_credit = window_bytes;

  struct Key {
    std::string name;
    std::uint64_t first = 1;  ///< The name's first word.
    std::uint64_t first_mask = 0;
    std::vector<std::uint32_t> slots;
    const char* line = nullptr;  ///< The last in this window that had it.
  };

  std::span<const std::uint16_t> scan(const char* window, const Chunk& chunk);
  /// Accounts for a window. False if the next would stop at once.
  bool settle(std::ptrdiff_t bytes_taken);

  Key* find_key(const char* at) {
    const std::uint64_t word = load_word(at);
    for (Key* key = &keys_[first_key_[static_cast<unsigned char>(*at)]];; ++key) {
      if ((word & key->first_mask) == key->first &&
          ends_key_[static_cast<unsigned char>(at[key->name.size()])] &&
          (key->name.size() <= sizeof word || std::string_view(at, key->name.size()) == key->name))
        return key;
      if (key->name[0] != *at) return nullptr;
    }
  }

  Collector& collector_;
  ScanKernel kernel_ = nullptr;
  std::vector<Key> keys_;  ///< Sorted, and then one with no name.
  std::vector<KeyShape> shapes_;
  std::array<std::uint8_t, 256> first_key_{};  ///< By first byte.
  std::array<bool, 256> ends_key_{};
  std::ptrdiff_t credit_ = first_credit;
  Stops stops_;
};

}  // namespace hearsay::log
