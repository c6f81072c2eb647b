// What the grammars of JSON Lines and logfmt share.
#pragma once

#include <bit>
#include <utility>

#include "log/formats/scan/kernels.h"

namespace hearsay::log::grammar {

/// Calls visit(place) for each mark in order, while it returns true. For masks with few marks.
template <class Visit>
void for_each_mark(const Mask& mask, Visit&& visit) {
  for (Word filled = mask.filled_words(); filled != 0; filled &= filled - 1) {
    const std::size_t at = std::countr_zero(filled);
    for (Word word = mask[at]; word != 0; word &= word - 1) {
      if (!visit(at * word_bits + std::countr_zero(word))) return;
    }
  }
}

inline void mark(Mask& mask, std::size_t place) { mask[place / word_bits] |= Word{1} << place % word_bits; }

/// Text in double quotes, with backslash escapes.
struct Strings {
  explicit Strings(const BitPlanes& text)
      : backslashes([&](std::size_t at) { return text.is(at, '\\'); }),
        escaped([&](std::size_t at) { return backslashes.after(at); }) {
    if (Mask([&](std::size_t at) { return backslashes[at] & escaped[at]; }).any()) pair_backslashes();
    for (std::size_t at = 0; at < Mask::words; ++at)
      inside[at] = quotes[at] = text.is(at, '"') & ~escaped[at];
    inside.take_parity();
  }

  Word opening(std::size_t at) const { return quotes[at] & inside[at]; }
  Word closing(std::size_t at) const { return quotes[at] & ~inside[at]; }
  Word outside(std::size_t at) const { return ~(quotes[at] | inside[at]); }

  Mask backslashes;
  Mask escaped;
  Mask quotes;  ///< Those that are not escaped.
  Mask inside;  ///< With the opening quote, without the closing one.

 private:
  // A backslash that is escaped escapes nothing.
  void pair_backslashes() {
    for_each_mark(backslashes, [&](std::size_t place) {
      if ((escaped[place / word_bits] >> place % word_bits & 1) != 0)
        escaped[(place + 1) / word_bits] &= ~(Word{1} << (place + 1) % word_bits);
      return true;
    });
  }
};

/// Adds to `found` the starts of the keys that have one of the shapes.
inline void find_keys(const BitPlanes& text, const Mask& starts, const Mask& ends,
                      std::span<const KeyShape> shapes, Mask& found) {
  for (const auto [first, size] : shapes) {
    for (std::size_t at = 0; at < Mask::words; ++at)
      found[at] |= starts[at] & text.is(at, first) & ends.before(at, size);
  }
}

/// Lists the marks of `found` that lie before the first of `odd`.
inline void list_stops(const Mask& found, const Mask& odd, Stops& stops) {
  std::size_t end = Mask::bytes;
  if (odd.any()) {
    for_each_mark(odd, [&](std::size_t place) {
      end = place;
      return false;
    });
  }
  std::uint16_t* next = stops.places.data();
  for (std::size_t at = 0; at * word_bits < end; ++at) {
    // Writing a few too many spares a branch on their number.
    constexpr int group = 3;
    std::uint16_t* place = std::exchange(next, next + std::popcount(found[at]));
    Word word = found[at];
    do {
#pragma GCC unroll 3
      for (int written = 0; written < group; ++written, word &= word - 1)
        *place++ = at * word_bits + std::countr_zero(word);
    } while (word != 0);
  }
  while (next != stops.places.data() && next[-1] >= end) --next;
  stops.count = next - stops.places.data();
}

}  // namespace hearsay::log::grammar
