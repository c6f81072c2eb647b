// EDN, the notation of Clojure's data (github.com/edn-format/edn), with what Clojure's printer adds to it.
//
// A keyword is text without its colon, and a symbol or a character is text. Vectors, lists and sets are
// lists. A tag is dropped. A map's key that is itself a collection is named by its text.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>

#include "log/fields/value.h"

namespace hearsay::log {

/// Its functions throw BadRecord, which belongs at at().
class EdnParser {
 public:
  explicit EdnParser(std::size_t nesting) : nesting_(nesting) {}

  void start(std::string_view text) { rest_ = text; }
  const char* at() const { return rest_.data(); }
  std::string_view rest() const { return rest_; }

  /// Passes white space, commas, comments and discarded values; false at the end of the text.
  bool find_value();
  void skip_byte() { rest_.remove_prefix(1); }
  /// The next value, which lasts until the next call of either function.
  const Value& parse();

 private:
  void skip_blanks(std::size_t depth);
  char next_byte(std::size_t depth);
  void add(std::string_view key, std::size_t depth);
  void add_dispatch(std::string_view key, std::size_t depth);
  void add_collection(Value::Kind kind, char close, std::string_view key, std::string_view space,
                      std::size_t depth);
  std::string_view take_key(std::string_view space, std::size_t depth);
  void add_word(std::string_view key);
  std::string_view take_word();
  std::string_view take_string(bool has_escapes);
  std::string_view take_character();

  std::size_t nesting_;
  std::string_view rest_;
  Values values_;
  std::deque<std::string> texts_;  ///< Those that the input does not spell as they are.
};

/// A map, a tag, metadata, or the byte-order mark of a joined file.
inline bool may_begin_edn_record(char c) { return c == '{' || c == '#' || c == '^' || c == '\xEF'; }

/// Follows strings, comments and brackets through text that comes in pieces. It validates nothing.
class EdnDepth {
 public:
  explicit EdnDepth(std::ptrdiff_t outside, bool skips_bad_lines = false)
      : outside_(outside), skips_bad_lines_(skips_bad_lines) {}

  /// The position just after the last value in `text` that closes to the depth `outside`, or 0.
  std::size_t find_last_close(std::string_view text);

 private:
  enum class Inside : std::uint8_t { nothing, string, comment };

  bool begins_bad_line(char c);
  bool closes_record(char c);

  std::ptrdiff_t outside_;
  bool skips_bad_lines_;  ///< Their quotes and brackets do not count.
  bool at_line_start_ = true;
  std::ptrdiff_t depth_ = 0;
  std::size_t discards_ = 0;  ///< Values to come that are no record.
  Inside inside_ = Inside::nothing;
  bool escaped_ = false;
  char previous_ = ' ';
};

}  // namespace hearsay::log
