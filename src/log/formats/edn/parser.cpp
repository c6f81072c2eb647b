#include "log/formats/edn/parser.h"

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "log/formats/document/nesting.h"
#include "log/formats/json/json.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

enum class EdnByte : std::uint8_t { word, blank, mark };

EdnByte class_of(char c) {
  static constexpr auto classes = [] {
    std::array<EdnByte, 256> table{};
    for (const unsigned char blank : std::string_view(" ,\t\r\n\f\v")) table[blank] = EdnByte::blank;
    for (const unsigned char mark : std::string_view("{}[]()\";\\")) table[mark] = EdnByte::mark;
    return table;
  }();
  return classes[static_cast<unsigned char>(c)];
}

BadRecord bad_edn(const std::string& why) {
  return {"not valid EDN: " + why, "mend the record, or what wrote it"};
}

}  // namespace

bool EdnParser::find_value() {
  skip_blanks(0);
  return !rest_.empty();
}

const Value& EdnParser::parse() {
  values_.clear();
  texts_.clear();
  add({}, 0);
  return values_[0];
}

void EdnParser::skip_blanks(std::size_t depth) {
  while (!rest_.empty()) {
    if (class_of(rest_[0]) == EdnByte::blank) {
      skip_byte();
    } else if (rest_[0] == ';') {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (rest_[0] == '^' || rest_.starts_with("#_")) {
      // Metadata is dropped as a discarded value is.
      rest_.remove_prefix(rest_[0] == '^' ? 1 : 2);
      const std::size_t known = values_.size();
      add({}, depth + 1);
      values_.resize(known);
    } else if (rest_.starts_with(byte_order_mark)) {
      rest_.remove_prefix(byte_order_mark.size());
    } else {
      return;
    }
  }
}

char EdnParser::next_byte(std::size_t depth) {
  skip_blanks(depth);
  if (rest_.empty()) throw last_record_cut_off();
  return rest_[0];
}

void EdnParser::add(std::string_view key, std::size_t depth) {
  check_nesting(depth, nesting_, "EDN");
  switch (const char first = next_byte(depth)) {
    case '{': return add_collection(Value::Kind::object, '}', key, {}, depth);
    case '[': return add_collection(Value::Kind::list, ']', key, {}, depth);
    case '(': return add_collection(Value::Kind::list, ')', key, {}, depth);
    case '"': return values_.push_back(Value::of_text(take_string(true), key));
    case '\\': return values_.push_back(Value::of_text(take_character(), key));
    case '#': return add_dispatch(key, depth);
    case '}':
    case ']':
    case ')': throw bad_edn("expected a value, but found " + quote({&first, 1}));
    default: return add_word(key);
  }
}

void EdnParser::add_dispatch(std::string_view key, std::size_t depth) {
  skip_byte();
  if (rest_.empty()) throw last_record_cut_off();
  if (rest_[0] == '{') return add_collection(Value::Kind::list, '}', key, {}, depth);
  if (rest_[0] == '"') return values_.push_back(Value::of_text(take_string(false), key));
  const std::string_view tag = take_word();
  if (tag.empty()) throw bad_edn("a '#' has no tag");
  // ##Inf, and #'a/var.
  if (tag[0] == '#' || tag[0] == '\'') return values_.push_back(Value::of_text(tag.substr(1), key));
  if (tag[0] == ':' && next_byte(depth) == '{')
    return add_collection(Value::Kind::object, '}', key, tag.substr(1), depth);
  add(key, depth + 1);
}

void EdnParser::add_collection(Value::Kind kind, char close, std::string_view key, std::string_view space,
                               std::size_t depth) {
  const bool is_set = kind == Value::Kind::list && close == '}';
  const char* begin = at() - (is_set ? 1 : 0);
  skip_byte();
  const std::size_t opened = open_value(values_, kind, key);
  while (next_byte(depth) != close) {
    const std::string_view name = kind == Value::Kind::object ? take_key(space, depth + 1) : "";
    if (next_byte(depth) == close) throw bad_edn("the key " + quote(name) + " has no value");
    add(name, depth + 1);
  }
  skip_byte();
  close_value(values_, opened);
  values_[opened].raw = {begin, at()};
}

// In `#:app{:id 1}`, `space` is "app" and the key is "app/id".
std::string_view EdnParser::take_key(std::string_view space, std::size_t depth) {
  const bool is_keyword = rest_[0] == ':';
  const std::size_t known = values_.size();
  add({}, depth);
  const std::string_view name = values_[known].is_scalar() ? values_[known].text : values_[known].raw;
  values_.resize(known);
  if (space.empty() || !is_keyword) return name;
  if (name.find('/') == std::string_view::npos) return texts_.emplace_back(space).append("/").append(name);
  return name.substr(name.starts_with("_/") ? 2 : 0);
}

std::string_view EdnParser::take_word() {
  const std::string_view word(
      rest_.begin(), std::ranges::find_if(rest_, [](char c) { return class_of(c) != EdnByte::word; }));
  rest_.remove_prefix(word.size());
  return word;
}

void EdnParser::add_word(std::string_view key) {
  const std::string_view word = take_word();
  Value value = Value::of_text(word, key);
  if (word[0] == ':') {
    value.text = word.substr(1);
  } else if (word == "nil") {
    value = {Value::Kind::null, 0, key, "null"};
  } else if (word == "true" || word == "false") {
    value.kind = Value::Kind::boolean;
  } else if (!rest_.empty()) {
    // N and M ask for exact arithmetic. Ratios and other bases stay text.
    std::string_view digits = word.substr(word[0] == '+' ? 1 : 0);
    if (digits.ends_with('N') || digits.ends_with('M')) digits.remove_suffix(1);
    if (skip_json_number(digits.data()) == digits.data() + digits.size())
      value = {Value::Kind::number, 0, key, digits};
  }
  values_.push_back(value);
}

std::string_view EdnParser::take_string(bool has_escapes) {
  std::size_t end = 1;
  while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
  if (end >= rest_.size()) throw last_record_cut_off();
  std::string_view text = rest_.substr(1, end - 1);
  // The escapes that Clojure knows are JSON's.
  if (has_escapes && text.find('\\') != std::string_view::npos) {
    if (!append_json_string(text, texts_.emplace_back())) throw bad_edn("a string holds a bad escape");
    text = texts_.back();
  }
  rest_.remove_prefix(end + 1);
  return text;
}

std::string_view EdnParser::take_character() {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> named = {{{"newline", "\n"},
                                                                                   {"return", "\r"},
                                                                                   {"space", " "},
                                                                                   {"tab", "\t"},
                                                                                   {"backspace", "\b"},
                                                                                   {"formfeed", "\f"}}};
  skip_byte();
  if (rest_.empty()) throw last_record_cut_off();
  const char* begin = at();
  skip_byte();
  if (class_of(*begin) == EdnByte::word) take_word();
  const std::string_view name(begin, at());
  for (const auto& [word, character] : named) {
    if (name == word) return character;
  }
  std::string_view escape(begin - 1, at());
  const std::optional<std::uint32_t> code = take_unicode_escape(escape);
  if (!code || !escape.empty()) return name;
  append_utf8(texts_.emplace_back(), *code);
  return texts_.back();
}

std::size_t EdnDepth::find_last_close(std::string_view text) {
  std::size_t last = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (skips_bad_lines_ && begins_bad_line(c)) inside_ = Inside::comment;
    if (inside_ == Inside::comment) {
      if (c == '\n') inside_ = Inside::nothing;
    } else if (escaped_ || c == '\\') {
      escaped_ = !escaped_;
    } else if (inside_ == Inside::string) {
      if (c == '"') inside_ = Inside::nothing;
    } else if (closes_record(c)) {
      last = at + 1;
    }
    previous_ = c;
  }
  return last;
}

bool EdnDepth::begins_bad_line(char c) {
  const bool is_first = at_line_start_ && class_of(c) != EdnByte::blank;
  at_line_start_ = c == '\n' || (at_line_start_ && !is_first);
  return is_first && depth_ == outside_ && inside_ == Inside::nothing && !may_begin_edn_record(c);
}

bool EdnDepth::closes_record(char c) {
  if (c == '"') inside_ = Inside::string;
  if (c == ';') inside_ = Inside::comment;
  if (c == '{' || c == '[' || c == '(') ++depth_;
  if (depth_ == outside_ && (c == '^' || (c == '_' && previous_ == '#'))) ++discards_;
  if ((c != '}' && c != ']' && c != ')') || --depth_ != outside_) return false;
  if (discards_ == 0) return true;
  --discards_;
  return false;
}

}  // namespace hearsay::log
