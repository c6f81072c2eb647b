// The inner loops of the block engine, on columns with a bit for each event.
// Each exists in portable form and, through Highway, for the vector units that the processor turns out to
// have.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/bits.h"

namespace hearsay::run {

/// A column, read with every word XORed by `flip`.
struct Column {
  const Word* words = nullptr;
  Word flip = 0;

  Word operator[](std::size_t at) const { return words[at] ^ flip; }
  bool bit(std::size_t at) const { return ((*this)[at / word_bits] >> (at % word_bits) & 1) != 0; }
  Column from(std::size_t at) const { return {words + at, flip}; }
};

/// A reset stage over 64 events is one addition: a `set` bit generates a carry and a `keep` bit passes it on.
/// Returns the state before each event on the carrier, and leaves the state after the last in `state`.
inline Word reset_word(Word on, Word set, Word keep, bool& state) {
  set &= on;
  const Word passes = set | keep | ~on;
  const Word before = (passes + set + static_cast<Word>(state)) ^ passes ^ set;
  state = ((set | (passes & before)) >> (word_bits - 1)) != 0;
  return before & on;
}

/// An output may be the same column as an input.
struct Kernels {
  void (*conjoin)(Column a, Column b, Word* out, std::size_t words);
  void (*differ)(Column a, Column b, Word* out, std::size_t words);
  /// These two take the state before the first event, and return the state after the last.
  bool (*reset)(const Word* on, Column set, Column keep, bool state, Word* out, std::size_t words);
  bool (*toggle)(const Word* on, Column flip, bool state, Word* out, std::size_t words);
  /// ORs `mask` into the number of each event whose bit is set. There are 64 numbers for each word.
  void (*unpack)(Column column, std::uint32_t mask, std::uint32_t* numbers, std::size_t words);
  /// Sets the bit of each event whose number has the single bit `mask`.
  void (*pack)(const std::uint32_t* numbers, std::uint32_t mask, Word* out, std::size_t words);
};

const Kernels& portable_kernels();
/// Those that this processor can run, widest first. The last are the portable ones.
std::vector<Kernels> supported_kernels();

}  // namespace hearsay::run
