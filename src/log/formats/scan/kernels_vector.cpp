// Highway compiles this file once for each instruction set, and the grammars are inlined into each.
#include "base/processor.h"
#include "log/formats/scan/json_grammar.h"
#include "log/formats/scan/logfmt_grammar.h"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "log/formats/scan/kernels_vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hearsay::log::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

HWY_INLINE void transpose(const char* bytes, std::size_t words, BitPlanes& text) {
  const hn::CappedTag<std::uint8_t, word_bits> tag;
  for (std::size_t place = 0; place < words * word_bits; place += hn::Lanes(tag)) {
    const auto vector = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(bytes) + place);
#pragma GCC unroll 8
    for (std::size_t bit = 0; bit < 8; ++bit) {
      hn::StoreMaskBits(tag, hn::TestBit(vector, hn::Set(tag, 1U << bit)),
                        reinterpret_cast<std::uint8_t*>(&text.planes[bit][0]) + place / 8);
    }
  }
  for (Mask& plane : text.planes) {
    for (std::size_t at = words; at < Mask::words; ++at) plane[at] = 0;
  }
}

[[gnu::flatten]] void scan_json(const char* bytes, std::size_t words, std::span<const KeyShape> shapes,
                                Stops& stops) {
  BitPlanes text;
  transpose(bytes, words, text);
  grammar::Json(bytes, text).scan(shapes, stops);
}

[[gnu::flatten]] void scan_logfmt(const char* bytes, std::size_t words, std::span<const KeyShape> shapes,
                                  Stops& stops) {
  BitPlanes text;
  transpose(bytes, words, text);
  grammar::scan_logfmt(text, shapes, stops);
}

}  // namespace hearsay::log::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hearsay::log {

const std::vector<ScanKernels>& supported_scan_kernels() {
  static const std::vector<ScanKernels> supported = [] {
    std::vector<ScanKernels> found;
#if HWY_TARGETS & HWY_AVX3
    if (has_avx512()) found.push_back({N_AVX3::scan_json, N_AVX3::scan_logfmt});
#endif
#if HWY_TARGETS & HWY_AVX2
    if (has_avx2()) found.push_back({N_AVX2::scan_json, N_AVX2::scan_logfmt});
#endif
    return found;
  }();
  return supported;
}

}  // namespace hearsay::log
#endif
