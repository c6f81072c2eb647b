// Checks a window of lines against a format's grammar all at once, and finds the keys that the spec reads.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "log/formats/scan/mask.h"

namespace hearsay::log {

/// What a key must have to be worth a look.
struct KeyShape {
  char first = 0;
  std::uint8_t size = 0;  ///< 1 to 63.
};

struct Stops {
  std::size_t count = 0;
  std::array<std::uint16_t, Mask::bytes + word_bits> places;
};

/// `text` begins a line, and has `words` times 64 bytes. Lists the line breaks, and the first bytes of the
/// records' own keys that have one of the shapes, up to the first thing that is invalid or just unusual.
using ScanKernel = void (*)(const char* text, std::size_t words, std::span<const KeyShape> shapes,
                            Stops& stops);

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
