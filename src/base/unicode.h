// For decoding escapes in strings.
#pragma once

#include <cstdint>
#include <string>

namespace hearsay {

inline std::uint32_t join_surrogates(std::uint32_t high, std::uint32_t low) {
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

inline void append_utf8(std::string& text, std::uint32_t code) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((following == 0 ? 0 : 0xFF80U >> following) | code >> 6 * following);
  for (int left = following; left-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
}

}  // namespace hearsay
