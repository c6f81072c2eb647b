// JSON text to Values, through simdjson. Every value is visited, so all of the text is validated, and
// numbers keep their digits, so ids of any length stay distinct.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "base/text.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// Thrown for text that is not JSON.
struct BadJson : BadRecord {
  std::size_t offset = 0;      ///< About where the fault lies; 0 if unknown.
  bool is_over_limit = false;  ///< The text may well be JSON.
};

BadJson invalid_json(const std::string& why);
BadJson json_too_deep(std::size_t nesting);

class JsonParser {
 public:
  JsonParser();
  ~JsonParser();

  /// Parses one object or list, which must be followed by `padding` readable bytes and nest no deeper than
  /// `nesting`. The result lasts until the next call.
  const Value& parse(std::string_view padded, std::size_t nesting);

  /// One for each thread, to spare many files many buffers.
  static JsonParser& shared();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Follows strings and brackets through text that comes in pieces. It validates nothing.
class JsonDepth {
 public:
  /// The position just after the first bracket that closes to `depth`; npos if there is none in `text`.
  std::size_t find_close(std::string_view text, std::ptrdiff_t depth);

 private:
  std::ptrdiff_t depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
};

/// The end of the JSON number at `at`, or null if there is none. A byte that is no digit must follow.
inline const char* skip_json_number(const char* at) {
  const auto skip_digits = [&] {
    const char* start = at;
    while (is_digit(*at)) ++at;
    return at != start;
  };
  if (*at == '-') ++at;
  if (*at == '0') {
    ++at;
  } else if (!skip_digits()) {
    return nullptr;
  }
  if (*at == '.') {
    ++at;
    if (!skip_digits()) return nullptr;
  }
  if (*at == 'e' || *at == 'E') {
    at += at[1] == '+' || at[1] == '-' ? 2 : 1;
    if (!skip_digits()) return nullptr;
  }
  return at;
}

}  // namespace hearsay::log
