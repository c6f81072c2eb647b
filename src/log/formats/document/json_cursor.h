// Walks through JSON documents of any size. Only the value that is being parsed is held in memory.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "log/formats/document/utf8_input.h"
#include "log/formats/json/json.h"

namespace hearsay::log {

/// Its functions throw BadRecord, which belongs at line().
class JsonCursor {
 public:
  JsonCursor(Input& input, Context& context);

  /// Passes white space, and gives the next byte; nothing at the end of the input.
  std::optional<char> peek();
  /// The byte after that one, white space aside.
  std::optional<char> peek_second();
  std::uint64_t line();

  /// Calls visit() with the cursor at each element of a list, which it must pass. Null is an empty list.
  template <class Visit>
  void for_each_element(Visit&& visit) {
    if (!enter('[', ']')) return;
    do visit();
    while (go_on(']'));
  }

  /// Likewise, visit(key) at each value of an object, until it returns false and so leaves the cursor inside.
  /// The key keeps its escapes.
  template <class Visit>
  void for_each_member(Visit&& visit) {
    if (!enter('{', '}')) return;
    while (visit(take_key()) && go_on('}')) {
    }
  }

  /// Passes an object or a list, or null. The result lasts until the cursor is next used.
  const Value& parse();
  /// Passes any value.
  void skip();
  /// Passes the rest of the line.
  void skip_line();

  /// Keeps the text from here on, so that rewind() can return. It counts as one record.
  void mark();
  void unmark() { mark_.reset(); }
  bool is_marked() const { return mark_.has_value(); }
  void rewind();

 private:
  struct Mark {
    std::size_t at = 0;
    std::uint64_t line = 0;
    std::size_t depth = 0;
  };

  std::string_view rest() const { return {buffer_.data() + at_, size_ - at_}; }
  bool read_more();
  void read_more_of_record();
  char next_byte();
  bool enter(char open, char close);
  bool go_on(char close);
  std::string take_key();
  std::string_view take_string();
  void skip_word();
  [[noreturn]] void refuse(const std::string& expected);

  Utf8Input input_;
  const Limits& limits_;
  JsonParser parser_;
  std::string buffer_;  ///< `size_` bytes of text, and padding.
  std::size_t size_ = 0;
  std::size_t at_ = 0;
  std::size_t counted_to_ = 0;  ///< The byte that lies on `line_`.
  std::uint64_t line_ = 1;
  std::size_t depth_ = 0;
  std::optional<Mark> mark_;
};

}  // namespace hearsay::log
