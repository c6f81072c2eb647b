// Checks a window of lines against a format's grammar all at once, and finds the keys that the spec reads.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "base/bits.h"

namespace hearsay::log {

inline constexpr std::size_t window_bytes = 8192;

/// A byte with each of its bits repeated through a word.
struct SpreadByte {
  explicit SpreadByte(unsigned char byte) {
    for (std::size_t bit = 0; bit < words.size(); ++bit) words[bit] = Word{0} - (byte >> bit & 1U);
  }
  std::array<Word, 8> words;
};

/// What a key must have to be worth a look.
struct KeyShape {
  SpreadByte first;
  std::size_t size = 0;  ///< 1 to 63.
};

struct Stops {
  std::size_t count = 0;
  std::array<std::uint16_t, window_bytes + word_bits> places;
};

/// `text` begins a line, and is followed by `padding` zeros. Of its first `window_bytes`, the kernel takes
/// the whole lines up to the first that is invalid or just unusual. It lists their line breaks, and the first
/// bytes of the records' own keys that have one of the shapes.
using ScanKernel = void (*)(std::string_view text, std::span<const KeyShape> shapes, Stops& stops);

/// No line that the JSON kernel vouches for nests deeper.
inline constexpr std::size_t scanned_json_depth = 9;

struct ScanKernels {
  ScanKernel json = nullptr;
  ScanKernel logfmt = nullptr;
};

/// Those that this processor can run, widest first. Without wide vectors there are none, as they would not
/// pay.
const std::vector<ScanKernels>& supported_scan_kernels();

}  // namespace hearsay::log
