// Highway compiles this file once for each instruction set, and the grammars with it.
#include <bit>
#include <cstring>

#include "base/processor.h"
#include "base/unicode.h"
#include "log/formats/scan/kernels.h"
#include "log/input/bytes.h"

#define HWY_WANT_AVX3_DL
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "log/formats/scan/kernels_vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET & (HWY_AVX2 | HWY_AVX3 | HWY_AVX3_DL)

#if HWY_TARGET == HWY_AVX3_DL
HWY_PUSH_ATTRIBUTES(HWY_TARGET_STR ",gfni")
#else
HWY_PUSH_ATTRIBUTES(HWY_TARGET_STR)
#endif

// clang-format off
#include "log/formats/scan/bits-inl.h"
#include "log/formats/scan/planes-inl.h"
#include "log/formats/scan/grammar-inl.h"
#include "log/formats/scan/json_grammar-inl.h"
#include "log/formats/scan/logfmt_grammar-inl.h"
// clang-format on

namespace hearsay::log::HWY_NAMESPACE {

template <class Grammar>
[[gnu::flatten]] void scan(std::string_view text, std::span<const KeyShape> shapes, Stops& stops) {
  WindowScan(text, shapes).run<Grammar>(stops);
}

constexpr ScanKernels kernels{scan<JsonGrammar>, scan<LogfmtGrammar>};

}  // namespace hearsay::log::HWY_NAMESPACE
HWY_POP_ATTRIBUTES

#endif

#if HWY_ONCE
namespace hearsay::log {

const std::vector<ScanKernels>& supported_scan_kernels() {
  static const std::vector<ScanKernels> supported = [] {
    std::vector<ScanKernels> found;
#if HWY_TARGETS & HWY_AVX3_DL
    if (has_avx512_with_byte_instructions()) found.push_back(N_AVX3_DL::kernels);
#endif
#if HWY_TARGETS & HWY_AVX3
    if (has_avx512()) found.push_back(N_AVX3::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
    if (has_avx2()) found.push_back(N_AVX2::kernels);
#endif
    return found;
  }();
  return supported;
}

}  // namespace hearsay::log
#endif
