// A bit for each byte of a 4 KiB window of text. Loops over masks have no branches, so that the compiler
// turns them into vector code (Cameron and others, "Parallel scanning with bitstream addition", 2011).
#pragma once

#include <array>
#include <cstdint>

#include "base/bits.h"

namespace hearsay::log {

class Mask {
 public:
  static constexpr std::size_t words = 64;
  static constexpr std::size_t bytes = words * word_bits;

  /// The words are left to be filled.
  Mask() { words_[guard - 1] = words_[guard + words] = 0; }
  /// From a function of the word's index.
  template <class WordAt>
  explicit Mask(WordAt word_at) : Mask() {
    for (std::size_t at = 0; at < words; ++at) (*this)[at] = word_at(at);
  }
  Mask(const Mask&) = delete;

  Word& operator[](std::size_t at) { return words_[guard + at]; }
  Word operator[](std::size_t at) const { return words_[guard + at]; }

  /// The bytes that come just after a marked one.
  Word after(std::size_t at) const {
    return words_[guard + at] << 1 | words_[guard + at - 1] >> (word_bits - 1);
  }
  /// The bytes that come 1 to 63 places before a marked one.
  Word before(std::size_t at, std::size_t places = 1) const {
    return words_[guard + at] >> places | words_[guard + at + 1] << (word_bits - places);
  }

  bool any() const {
    Word all = 0;
    for (std::size_t at = 0; at < words; ++at) all |= (*this)[at];
    return all != 0;
  }

  /// A bit for each word that is not empty.
  Word filled_words() const {
    Word filled = 0;
    for (std::size_t at = 0; at < words; ++at) filled |= Word{(*this)[at] != 0} << at;
    return filled;
  }

  /// Afterwards a byte is marked if an odd number of marks lay at or before it.
  void take_parity() {
    Word odd_words = 0;
    for (std::size_t at = 0; at < words; ++at) {
      (*this)[at] = parity((*this)[at]);
      odd_words |= (*this)[at] >> (word_bits - 1) << at;
    }
    const Word flips = parity(odd_words) << 1;
    for (std::size_t at = 0; at < words; ++at) (*this)[at] ^= Word{0} - (flips >> at & 1);
  }

  /// Adds two masks as long numbers. A mark at the start of a run clears the run and lands just after it.
  void add(const Mask& runs) {
    Word overflowing = 0;
    Word full = 0;
    for (std::size_t at = 0; at < words; ++at) {
      const Word sum = (*this)[at] += runs[at];
      overflowing |= Word{sum < runs[at]} << at;
      full |= Word{sum == ~Word{0}} << at;
    }
    const Word carries = ((overflowing << 1) + full) ^ full;
    for (std::size_t at = 0; at < words; ++at) (*this)[at] += carries >> at & 1;
  }

 private:
  static constexpr std::size_t guard = 8;
  static_assert(words == word_bits, "what passes between words is worked out in one word");

  static Word parity(Word word) {
#pragma GCC unroll 6
    for (std::size_t shift = 1; shift < word_bits; shift *= 2) word ^= word << shift;
    return word;
  }

  alignas(64) std::array<Word, words + 2 * guard> words_;
};

/// The window's text, as a mask for each of a byte's bits. Any class of bytes is a formula over these.
struct BitPlanes {
  /// The bytes that agree with `value` in the given bits.
  Word like(std::size_t at, unsigned char value, unsigned char bits) const {
    Word word = ~Word{0};
#pragma GCC unroll 8
    for (std::size_t bit = planes.size(); bit-- > 0;) {
      if ((bits >> bit & 1) != 0) word &= planes[bit][at] ^ (Word{value >> bit & 1U} - 1);
    }
    return word;
  }
  Word is(std::size_t at, char value) const { return like(at, value, 0xFF); }
  Word controls(std::size_t at) const { return like(at, 0, 0xE0); }
  Word digits(std::size_t at) const { return like(at, '0', 0xF8) | like(at, '8', 0xFE); }

  std::array<Mask, 8> planes;
};

}  // namespace hearsay::log
