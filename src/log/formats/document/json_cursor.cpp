#include "log/formats/document/json_cursor.h"

#include <algorithm>

#include "log/formats/document/nesting.h"
#include "log/formats/reports.h"
#include "log/input/chunker.h"

namespace hearsay::log {
namespace {

constexpr std::string_view json_space = " \t\r\n";

}  // namespace

JsonCursor::JsonCursor(Input& input, Context& context)
    : input_(input, context), limits_(context.options.limits) {}

bool JsonCursor::read_more() {
  line();
  const std::size_t passed = mark_ ? std::exchange(mark_->at, 0) : at_;
  if (size_ - passed > limits_.line_bytes) throw record_too_long(limits_.line_bytes);
  buffer_.resize(size_);
  buffer_.erase(0, passed);
  counted_to_ = at_ -= passed;
  const bool has_more = input_.append_to(buffer_);
  size_ = buffer_.size();
  buffer_.append(padding, '\0');
  return has_more;
}

void JsonCursor::read_more_of_record() {
  if (!read_more()) throw last_record_cut_off();
}

std::uint64_t JsonCursor::line() {
  line_ += count_line_breaks({buffer_.data() + counted_to_, at_ - counted_to_});
  counted_to_ = at_;
  return line_;
}

std::optional<char> JsonCursor::peek() {
  do {
    for (; at_ < size_; ++at_) {
      const char c = buffer_[at_];
      if (c == ' ' || c == '\n' || c == '\r' || c == '\t') continue;
      // Each of several joined files may bring a byte-order mark.
      if (depth_ != 0 || !rest().starts_with(byte_order_mark)) return c;
      at_ += byte_order_mark.size() - 1;
    }
  } while (read_more());
  return std::nullopt;
}

std::optional<char> JsonCursor::peek_second() {
  if (!peek()) return std::nullopt;
  do {
    const std::size_t second = rest().find_first_not_of(json_space, 1);
    if (second != std::string_view::npos) return rest()[second];
  } while (read_more());
  return std::nullopt;
}

char JsonCursor::next_byte() {
  if (const std::optional<char> next = peek()) return *next;
  throw last_record_cut_off();
}

void JsonCursor::refuse(const std::string& expected) {
  throw BadRecord{
      "expected " + expected + ", but found " + quote(rest().substr(0, rest().find_first_of("\r\n"))),
      "mend the JSON, or what wrote it"};
}

bool JsonCursor::enter(char open, char close) {
  if (next_byte() == 'n') {
    skip_word();
    return false;
  }
  if (next_byte() != open) refuse(open == '[' ? "a list" : "an object");
  check_nesting(++depth_, limits_.nesting, "JSON");
  ++at_;
  return next_byte() != close || go_on(close);
}

bool JsonCursor::go_on(char close) {
  const char next = next_byte();
  if (next != ',' && next != close) refuse(std::string("a comma or '") + close + "'");
  ++at_;
  if (next == close) --depth_;
  return next == ',';
}

std::string_view JsonCursor::take_string() {
  for (std::size_t size = 1;; ++size) {
    while (size >= rest().size()) read_more_of_record();
    const char c = buffer_[at_ + size];
    if (c == '\n') refuse("a string that closes on its line");
    if (c == '\\') ++size;
    if (c != '"') continue;
    const std::string_view text = rest().substr(1, size - 1);
    at_ += size + 1;
    return text;
  }
}

std::string JsonCursor::take_key() {
  if (next_byte() != '"') refuse("a key in quotes");
  std::string key(take_string());
  if (next_byte() != ':') refuse("a colon");
  ++at_;
  return key;
}

void JsonCursor::skip_word() {
  constexpr std::string_view word_ends = ",]} \t\r\n";
  while (rest().find_first_of(word_ends) == std::string_view::npos) read_more_of_record();
  const std::string_view word = rest().substr(0, rest().find_first_of(word_ends));
  const bool is_literal = word == "true" || word == "false" || word == "null";
  if (!is_literal && skip_json_number(word.data()) != word.data() + word.size()) refuse("a JSON value");
  at_ += word.size();
}

void JsonCursor::skip() {
  switch (next_byte()) {
    case '"': take_string(); return;
    case '[': return for_each_element([&] { skip(); });
    case '{':
      return for_each_member([&](const std::string& /*key*/) {
        skip();
        return true;
      });
    default: return skip_word();
  }
}

void JsonCursor::skip_line() {
  do at_ += std::min(rest().find('\n'), rest().size());
  while (at_ == size_ && read_more());
}

const Value& JsonCursor::parse() {
  static constexpr Value null;
  if (next_byte() == 'n') {
    skip_word();
    return null;
  }
  if (next_byte() != '{' && next_byte() != '[') refuse("an object");
  JsonDepth brackets;
  std::size_t seen = 0;
  std::size_t close = 0;
  while ((close = brackets.find_close(rest().substr(seen), 0)) == std::string_view::npos) {
    seen = rest().size();
    read_more_of_record();
  }
  const std::size_t size = seen + close;
  if (size > limits_.line_bytes) throw record_too_long(limits_.line_bytes);
  try {
    const Value& value = parser_.parse(rest().substr(0, size), limits_.nesting);
    at_ += size;
    return value;
  } catch (const BadJson& bad) {
    at_ += std::min(bad.offset, size);
    throw;
  }
}

void JsonCursor::mark() { mark_ = Mark{at_, line(), depth_}; }

void JsonCursor::rewind() {
  counted_to_ = at_ = mark_->at;
  line_ = mark_->line;
  depth_ = mark_->depth;
  mark_.reset();
}

}  // namespace hearsay::log
