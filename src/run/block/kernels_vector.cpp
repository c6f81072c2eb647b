// Highway compiles this file once for each instruction set. Words left over go to the portable kernels.
#include "base/processor.h"
#include "run/block/kernels.h"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "run/block/kernels_vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hearsay::run::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// The caps keep a vector's mask within one byte of words, and within one word of numbers.
using WordTag = hn::CappedTag<Word, 8>;
using NumberTag = hn::CappedTag<std::uint32_t, 16>;

HWY_INLINE hn::Vec<WordTag> load(Column column, std::size_t at) {
  return hn::Xor(hn::LoadU(WordTag(), column.words + at), hn::Set(WordTag(), column.flip));
}

template <class Tag>
HWY_INLINE Word bits_of(Tag tag, hn::Mask<Tag> mask) {
  Word bits = 0;
  hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

template <class Tag>
HWY_INLINE hn::Mask<Tag> mask_of(Tag tag, Word bits) {
  return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

void conjoin(Column a, Column b, Word* out, std::size_t words) {
  const WordTag tag;
  std::size_t at = 0;
  for (; at + hn::Lanes(tag) <= words; at += hn::Lanes(tag))
    hn::StoreU(hn::And(load(a, at), load(b, at)), tag, out + at);
  if (at < words) portable_kernels().conjoin(a.from(at), b.from(at), out + at, words - at);
}

void differ(Column a, Column b, Word* out, std::size_t words) {
  const WordTag tag;
  std::size_t at = 0;
  for (; at + hn::Lanes(tag) <= words; at += hn::Lanes(tag))
    hn::StoreU(hn::Xor(load(a, at), load(b, at)), tag, out + at);
  if (at < words) portable_kernels().differ(a.from(at), b.from(at), out + at, words - at);
}

// Each lane adds alone. A lane that overflowed sets the next one's carry, and a lane of all ones passes a
// carry on, so the carries between lanes come from the same addition one level up.
bool reset(const Word* on, Column set, Column keep, bool state, Word* out, std::size_t words) {
  const WordTag tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto ones = hn::Set(tag, ~Word{0});
  Word carry = state ? 1 : 0;
  std::size_t at = 0;
  for (; at + lanes <= words; at += lanes) {
    const auto here = hn::LoadU(tag, on + at);
    const auto sets = hn::And(load(set, at), here);
    const auto passes = hn::Or(hn::Or(sets, load(keep, at)), hn::Not(here));
    const auto sum = hn::Add(passes, sets);
    const Word overflowed = bits_of(tag, hn::Lt(sum, passes));
    const Word full = bits_of(tag, hn::Eq(sum, ones));
    assert((overflowed & full) == 0);
    const Word carries = ((overflowed << 1) + full + carry) ^ full;
    carry = carries >> lanes;
    const auto total = hn::Sub(sum, hn::VecFromMask(tag, mask_of(tag, carries & low_bits(lanes))));
    hn::StoreU(hn::And(hn::Xor(total, hn::Xor(passes, sets)), here), tag, out + at);
  }
  return portable_kernels().reset(on + at, set.from(at), keep.from(at), carry != 0, out + at, words - at);
}

bool toggle(const Word* on, Column flip, bool state, Word* out, std::size_t words) {
  const WordTag tag;
  const std::size_t lanes = hn::Lanes(tag);
  Word carry = state ? 1 : 0;
  std::size_t at = 0;
  for (; at + lanes <= words; at += lanes) {
    const auto here = hn::LoadU(tag, on + at);
    const auto flips = hn::And(load(flip, at), here);
    auto after = flips;
    for (int shift = 1; shift < 64; shift *= 2) after = hn::Xor(after, hn::ShiftLeftSame(after, shift));
    Word carries = bits_of(tag, hn::TestBit(after, hn::Set(tag, Word{1} << 63))) << 1 | carry;
    for (std::size_t shift = 1; shift <= lanes; shift *= 2) carries ^= carries << shift;
    carry = carries >> lanes & 1;
    const auto before =
        hn::Xor(hn::Xor(after, flips), hn::VecFromMask(tag, mask_of(tag, carries & low_bits(lanes))));
    hn::StoreU(hn::And(before, here), tag, out + at);
  }
  return portable_kernels().toggle(on + at, flip.from(at), carry != 0, out + at, words - at);
}

void unpack(Column column, std::uint32_t mask, std::uint32_t* numbers, std::size_t words) {
  const NumberTag tag;
  const std::size_t lanes = hn::Lanes(tag);
  for (std::size_t at = 0; at < words; ++at) {
    const Word word = column[at];
    for (std::size_t bit = 0; bit < word_bits; bit += lanes, numbers += lanes) {
      const auto added = hn::IfThenElseZero(mask_of(tag, word >> bit & low_bits(lanes)), hn::Set(tag, mask));
      hn::StoreU(hn::Or(hn::LoadU(tag, numbers), added), tag, numbers);
    }
  }
}

void pack(const std::uint32_t* numbers, std::uint32_t mask, Word* out, std::size_t words) {
  const NumberTag tag;
  for (std::size_t at = 0; at < words; ++at) {
    Word word = 0;
    for (std::size_t bit = 0; bit < word_bits; bit += hn::Lanes(tag), numbers += hn::Lanes(tag)) {
      word |= bits_of(tag, hn::TestBit(hn::LoadU(tag, numbers), hn::Set(tag, mask))) << bit;
    }
    out[at] = word;
  }
}

[[maybe_unused]] constexpr Kernels kernels{conjoin, differ, reset, toggle, unpack, pack};

}  // namespace hearsay::run::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hearsay::run {

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> found;
#if HWY_TARGETS & HWY_AVX3
  if (has_avx512()) found.push_back(N_AVX3::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
  if (has_avx2()) found.push_back(N_AVX2::kernels);
#endif
  found.push_back(portable_kernels());
  return found;
}

}  // namespace hearsay::run
#endif
