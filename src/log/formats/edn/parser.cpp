#include "log/formats/edn/parser.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text.h"
#include "base/unicode.h"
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

/// Passes the four digits of `\uXXXX`.
std::optional<char32_t> take_code_unit(std::string_view& text) {
  std::uint16_t unit = 0;
  if (text.size() < 4 || std::from_chars(text.data(), text.data() + 4, unit, 16).ptr != text.data() + 4)
    return std::nullopt;
  text.remove_prefix(4);
  return unit;
}

bool take_unicode_escape(std::string_view& text, std::string& into) {
  std::optional<char32_t> code = take_code_unit(text);
  if (!code) return false;
  if (*code >= 0xD800 && *code < 0xDC00 && text.starts_with("\\u")) {
    std::string_view after = text.substr(2);
    if (const auto low = take_code_unit(after); low >= char32_t{0xDC00} && low < char32_t{0xE000}) {
      code = join_surrogates(*code, *low);
      text = after;
    }
  }
  append_utf8(into, *code >= 0xD800 && *code < 0xE000 ? 0xFFFD : *code);
  return true;
}

}  // namespace

EdnParser::EdnParser(std::size_t nesting) : nesting_(std::min<std::size_t>(nesting, 2000)) {}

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
  if (depth > nesting_)
    throw BadRecord{"EDN nests deeper than the limit of " + counted(nesting_, "level"),
                    "raise --max-nesting"};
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
  if (has_escapes && text.find('\\') != std::string_view::npos) text = unescaped(text);
  rest_.remove_prefix(end + 1);
  return text;
}

std::string_view EdnParser::unescaped(std::string_view text) {
  constexpr std::string_view letters = "tnrbf\"\\'/";
  constexpr std::string_view meanings = "\t\n\r\b\f\"\\'/";
  std::string& plain = texts_.emplace_back();
  for (std::size_t escape = 0; (escape = text.find('\\')) != std::string_view::npos;) {
    plain += text.substr(0, escape);
    const char letter = text[escape + 1];
    text.remove_prefix(escape + 2);
    if (const std::size_t known = letters.find(letter); known != std::string_view::npos) {
      plain += meanings[known];
    } else if (letter != 'u' || !take_unicode_escape(text, plain)) {
      throw bad_edn("a string holds a bad escape");
    }
  }
  return plain += text;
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
  std::string_view digits = name.substr(1);
  if (name[0] == 'u' && digits.size() == 4 && take_unicode_escape(digits, texts_.emplace_back()))
    return texts_.back();
  return name;
}

std::size_t EdnDepth::find_last_close(std::string_view text) {
  std::size_t last = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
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
