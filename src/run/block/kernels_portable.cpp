#include "run/block/kernels.h"

namespace hearsay::run {
namespace {

void conjoin(Column a, Column b, Word* out, std::size_t words) {
  for (std::size_t at = 0; at < words; ++at) out[at] = a[at] & b[at];
}

void differ(Column a, Column b, Word* out, std::size_t words) {
  for (std::size_t at = 0; at < words; ++at) out[at] = a[at] ^ b[at];
}

bool reset(const Word* on, Column set, Column keep, bool state, Word* out, std::size_t words) {
  for (std::size_t at = 0; at < words; ++at) out[at] = reset_word(on[at], set[at], keep[at], state);
  return state;
}

// A counter modulo 2 is a prefix XOR.
bool toggle(const Word* on, Column flip, bool state, Word* out, std::size_t words) {
  for (std::size_t at = 0; at < words; ++at) {
    const Word flips = flip[at] & on[at];
    Word after = flips ^ static_cast<Word>(state);
    for (std::size_t shift = 1; shift < word_bits; shift *= 2) after ^= after << shift;
    out[at] = (after ^ flips) & on[at];
    state = (after >> (word_bits - 1)) != 0;
  }
  return state;
}

void unpack(Column column, std::uint32_t mask, std::uint32_t* numbers, std::size_t words) {
  for (std::size_t event = 0; event < words * word_bits; ++event)
    numbers[event] |= column.bit(event) ? mask : 0;
}

void pack(const std::uint32_t* numbers, std::uint32_t mask, Word* out, std::size_t words) {
  for (std::size_t at = 0; at < words; ++at) {
    Word word = 0;
    for (std::size_t bit = 0; bit < word_bits; ++bit) or_bit(&word, bit, (*numbers++ & mask) != 0);
    out[at] = word;
  }
}

}  // namespace

const Kernels& portable_kernels() {
  static constexpr Kernels kernels{conjoin, differ, reset, toggle, unpack, pack};
  return kernels;
}

}  // namespace hearsay::run
