// logfmt, checked in the way that json_grammar.h explains.
//
// Invariant: every line before the first odd byte is a record, which the plain reader would split alike. Odd
// are lines that do not begin with a pair, control characters, and quotes or backslashes in a bare value.
#pragma once

#include "log/formats/scan/grammar.h"

namespace hearsay::log::grammar {

inline void scan_logfmt(const BitPlanes& text, std::span<const KeyShape> shapes, Stops& stops) {
  const Strings strings(text);
  Mask breaks, gaps, signs, key_bytes, odd;
  for (std::size_t at = 0; at < Mask::words; ++at) {
    const Word outside = strings.outside(at);
    breaks[at] = text.is(at, '\n') & outside;
    gaps[at] = (text.is(at, ' ') | text.is(at, '\r') | breaks[at]) & outside;
    signs[at] = text.is(at, '=') & outside;
    key_bytes[at] = outside & ~(gaps[at] | signs[at]);
    odd[at] = (text.controls(at) & ~gaps[at]) | (strings.backslashes[at] & outside);
  }
  const Mask keys([&](std::size_t at) { return (gaps.after(at) | Word{at == 0}) & ~gaps[at]; });
  Mask key_ends([&](std::size_t at) { return keys[at]; });
  key_ends.add(key_bytes);
  Mask first_key_ends([&](std::size_t at) { return breaks.after(at) | Word{at == 0}; });
  // A byte-order mark is the only thing beyond ASCII that need begin a line.
  for (std::size_t at = 0; at < Mask::words; ++at) odd[at] |= first_key_ends[at] & text.planes[7][at];
  first_key_ends.add(key_bytes);
  const Mask pair_signs([&](std::size_t at) { return (key_ends[at] &= ~key_bytes[at]) & signs[at]; });
  const Mask closing([&](std::size_t at) { return strings.closing(at); });
  Mask found([&](std::size_t at) {
    odd[at] |= (keys[at] & ~key_bytes[at]) | (first_key_ends[at] & ~key_bytes[at] & ~signs[at]) |
               (strings.opening(at) & ~pair_signs.after(at)) | (closing.after(at) & ~gaps[at]);
    return breaks[at];
  });
  find_keys(text, keys, key_ends, shapes, found);
  list_stops(found, odd, stops);
}

}  // namespace hearsay::log::grammar
