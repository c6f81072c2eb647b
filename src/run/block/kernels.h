// The inner loops of the block engine, on columns with a bit for each event.
// Each exists in portable form and, through Highway, for the vector units that the processor turns out to
// have.
#pragma once

#include <cassert>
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

/// A reset stage over 64 events is one addition. Its rule, new = set | (keep & old), is an adder's rule for
/// the carry: `set` generates one and `keep` passes one on. Let passes = set | keep. In passes + set, a place
/// holds 1 + 1 where it sets, 1 + 0 where it keeps, and 0 + 0 where it clears. So the carry into each place
/// is the state before that event, and XORing both addends out of the sum leaves the carries. Events off the
/// carrier keep. With the earliest event, which is the lowest bit, on the left:
///
///     set      0 1 0 0 0 1
///     keep     1 0 1 1 0 1
///     passes   1 1 1 1 0 1
///     sum      1 0 0 0 1 0
///     before   0 0 1 1 1 0    and the carry out, 1, is the state after the last event
///
/// Returns the state before each event on the carrier, and leaves the state after the last in `state`.
inline Word reset_word(Word on, Word set, Word keep, bool& state) {
  set &= on;
  const Word passes = set | keep | ~on;
  const Word before = (passes + set + static_cast<Word>(state)) ^ passes ^ set;
  const Word after = set | (passes & before);
  assert(before == (after << 1 | static_cast<Word>(state)));
  state = (after >> (word_bits - 1)) != 0;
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
