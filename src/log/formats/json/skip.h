// Passes over JSON values in text that ends in `padding` zero bytes. Each skip function returns the end of a
// valid value, or null if it is invalid or just unusual.
#pragma once

#include "log/formats/json/json.h"
#include "log/input/bytes.h"

namespace hearsay::log::json {

/// The first quote, backslash or control character.
inline const char* find_string_stop(const char* at) {
  for (;; at += Sixteen::size) {
    const Sixteen bytes(at);
    const std::uint32_t stops = bytes.equal('"') | bytes.equal('\\') | bytes.between(0, 0x1F);
    if (stops != 0) return at + std::countr_zero(stops);
  }
}

[[gnu::noinline]] const char* skip_escape(const char* at);

inline const char* skip_string(const char* at) {
  for (at = find_string_stop(at + 1); *at == '\\'; at = find_string_stop(at)) {
    at = skip_escape(at);
    if (at == nullptr) return nullptr;
  }
  return *at == '"' ? at + 1 : nullptr;
}

/// The digits of a short natural number that ends its member, else 0. No branch depends on its length.
inline std::size_t natural_size(const char* at) {
  const int digits = std::countr_one(Sixteen(at).between('0', '9'));
  const char next = at[digits];
  const bool leading_zero = ((*at == '0' ? 1 : 0) & (digits != 1 ? 1 : 0)) != 0;
  return !leading_zero && (next == ',' || next == '}') ? digits : 0;
}

// Which boolean stands here cannot be predicted, so none of these three branches on it.
inline bool is_true(const char* at) { return *at == 't'; }

inline const char* boolean_end(const char* at) { return at + 5 - (is_true(at) ? 1 : 0); }

inline bool is_boolean(const char* at) {
  constexpr auto true_word = static_cast<std::uint32_t>(word_of("true"));
  constexpr std::uint64_t false_word = word_of("false");
  const std::uint64_t word = load_word(at);
  return (static_cast<std::uint32_t>(word) == true_word) != ((word & 0xFFFFFFFFFF) == false_word);
}

inline bool is_null(const char* at) { return std::memcmp(at, "null", 4) == 0; }

inline const char* skip_spaces(const char* at) {
  while (*at == ' ') ++at;
  return at;
}

/// Calls skip_item for each item between the bracket at `at` and `closer`.
template <class SkipItem>
const char* skip_items(const char* at, char closer, SkipItem&& skip_item) {
  at = skip_spaces(at + 1);
  if (*at == closer) return at + 1;
  while ((at = skip_item(at)) != nullptr) {
    at = skip_spaces(at);
    if (*at != ',') return *at == closer ? at + 1 : nullptr;
    at = skip_spaces(at + 1);
  }
  return nullptr;
}

[[gnu::noinline]] const char* skip_container(const char* at, std::size_t spare_depth);

inline const char* skip_value(const char* at, std::size_t spare_depth) {
  if (*at == '"') return skip_string(at);
  if (is_boolean(at)) return boolean_end(at);
  if (*at <= '9') {
    const std::size_t size = natural_size(at);
    return size != 0 ? at + size : skip_json_number(at);
  }
  return is_null(at) ? at + 4 : skip_container(at, spare_depth);
}

}  // namespace hearsay::log::json
