#include "run/data/digest.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <cstring>

namespace hearsay::run::data {

Digest Digest::of_text(std::string_view text, std::uint64_t seed) {
  if (text.size() <= sizeof(std::uint64_t)) {
    Digest digest{0, text.size()};
    if (!text.empty()) std::memcpy(&digest.low, text.data(), text.size());
    return digest;
  }
  const XXH128_hash_t hash = XXH3_128bits_withSeed(text.data(), text.size(), seed);
  return {hash.low64, hash.high64};
}

Digest Digest::of_pair(Digest first, Digest second, std::uint64_t seed) {
  const std::array<Digest, 2> both{first, second};
  const XXH128_hash_t hash = XXH3_128bits_withSeed(both.data(), sizeof both, ~seed);
  return {hash.low64, hash.high64};
}

}  // namespace hearsay::run::data
