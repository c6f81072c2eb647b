#include "log/input/ascii.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/processor.h"

namespace hearsay::log {

#ifdef __x86_64__

namespace {

// As signed numbers, the bytes beyond ASCII are negative. The compiler turns the loop into vector code.
[[gnu::target("avx2")]] bool are_all_positive(std::string_view bytes) {
  std::array<std::int8_t, 128> least;
  least.fill(1);
  for (; bytes.size() >= least.size(); bytes.remove_prefix(least.size())) {
    for (std::size_t at = 0; at < least.size(); ++at)
      least[at] = std::min(least[at], static_cast<std::int8_t>(bytes[at]));
  }
  const auto is_positive = [](auto byte) { return static_cast<std::int8_t>(byte) > 0; };
  return std::ranges::all_of(least, is_positive) && std::ranges::all_of(bytes, is_positive);
}

}  // namespace

bool is_known_to_be_ascii(std::string_view bytes) { return has_avx2() && are_all_positive(bytes); }

#else

bool is_known_to_be_ascii(std::string_view /*bytes*/) { return false; }

#endif

}  // namespace hearsay::log
