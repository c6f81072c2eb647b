// Escapes in strings, as JSON, specs, logfmt and Python share them.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hearsay {

inline bool is_surrogate(std::uint32_t code) { return code >= 0xD800 && code < 0xE000; }

inline std::uint32_t join_surrogates(std::uint32_t high, std::uint32_t low) {
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

/// A surrogate is encoded like any other number, so that different texts stay different.
inline void append_utf8(std::string& text, std::uint32_t code) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((following == 0 ? 0 : 0xFF80U >> following) | code >> 6 * following);
  for (int left = following; left-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
}

// Each take function removes what it reads from the front of `rest`, and nothing if it fails.

/// `lead`, such as `\x`, and then exactly so many hexadecimal digits.
inline std::optional<std::uint32_t> take_hex(std::string_view& rest, std::string_view lead,
                                             std::size_t digits) {
  if (!rest.starts_with(lead) || rest.size() < lead.size() + digits) return std::nullopt;
  const char* begin = rest.data() + lead.size();
  std::uint32_t code = 0;
  if (std::from_chars(begin, begin + digits, code, 16).ptr != begin + digits) return std::nullopt;
  rest.remove_prefix(lead.size() + digits);
  return code;
}

/// `\uXXXX`, or two that make a surrogate pair. Half of a pair comes back as it is.
inline std::optional<std::uint32_t> take_unicode_escape(std::string_view& rest) {
  const std::optional<std::uint32_t> code = take_hex(rest, "\\u", 4);
  if (!code || *code >> 10 != 0xD800 >> 10) return code;
  std::string_view further = rest;
  const std::optional<std::uint32_t> low = take_hex(further, "\\u", 4);
  if (!low || *low >> 10 != 0xDC00 >> 10) return code;
  rest = further;
  return join_surrogates(*code, *low);
}

/// One of JSON's escapes, from its backslash on. Appends what it stands for, which is never longer.
inline bool take_json_escape(std::string_view& rest, std::string& text) {
  if (const std::optional<std::uint32_t> code = take_unicode_escape(rest)) {
    append_utf8(text, *code);
    return true;
  }
  constexpr std::string_view letters = "\"\\/bfnrt";
  const std::size_t letter = rest.size() < 2 ? std::string_view::npos : letters.find(rest[1]);
  if (letter == std::string_view::npos) return false;
  text += "\"\\/\b\f\n\r\t"[letter];
  rest.remove_prefix(2);
  return true;
}

/// Appends what stands between a JSON string's quotes. False at a bad escape.
inline bool append_json_string(std::string_view written, std::string& text) {
  for (std::size_t plain = written.find('\\'); plain != std::string_view::npos; plain = written.find('\\')) {
    text += written.substr(0, plain);
    written.remove_prefix(plain);
    if (!take_json_escape(written, text)) return false;
  }
  text += written;
  return true;
}

}  // namespace hearsay
