// A set of bytes that can be scanned for, 16 bytes at a time if it is a few ranges.
#pragma once

#include <array>
#include <bitset>

#include "log/input/bytes.h"

namespace hearsay::log {

using Bytes = std::bitset<256>;

class ByteSet {
 public:
  ByteSet() = default;
  explicit ByteSet(const Bytes& members) {
    for (std::size_t byte = 0; byte < members.size(); ++byte) {
      has_[byte] = members[byte];
      if (!members[byte]) continue;
      if (byte == 0 || !members[byte - 1]) {
        if (++range_count_ <= ranges_.size()) ranges_[range_count_ - 1].low.fill(static_cast<char>(byte));
      } else if (range_count_ <= ranges_.size()) {
        for (char& span : ranges_[range_count_ - 1].span) ++span;
      }
    }
  }

  bool has(char byte) const { return has_[static_cast<unsigned char>(byte)]; }

  /// The first byte from `at` that is not in the set, or `end`.
  const char* skip(const char* at, const char* end) const {
    for (; range_count_ <= ranges_.size() && static_cast<std::size_t>(end - at) >= Sixteen::size;
         at += Sixteen::size) {
      const Sixteen bytes(at);
      std::uint32_t members = 0;
      for (std::size_t range = 0; range < range_count_; ++range)
        members |= bytes.within(Sixteen(ranges_[range].low.data()), Sixteen(ranges_[range].span.data()));
      if (members != Sixteen::all) return at + std::countr_one(members);
    }
    while (at != end && has(*at)) ++at;
    return at;
  }

 private:
  struct Range {
    std::array<char, Sixteen::size> low{};
    std::array<char, Sixteen::size> span{};
  };

  std::size_t range_count_ = 0;
  std::array<Range, 6> ranges_{};
  std::array<bool, 256> has_{};
};

}  // namespace hearsay::log
