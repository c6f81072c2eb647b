#include "log/fields/value.h"

#include <algorithm>
#include <charconv>
#include <limits>

#include "base/text.h"
#include "log/input/bytes.h"

namespace hearsay::log {
namespace {

// What a number beyond a double's range rounds to: the place of its first digit decides.
Number beyond_double(std::string_view digits) {
  const std::size_t mark = std::min(digits.find_first_of("eE"), digits.size());
  const std::string_view mantissa = digits.substr(0, mark);
  double place = static_cast<double>(std::min(mantissa.find('.'), mark)) -
                 static_cast<double>(mantissa.find_first_of("123456789"));
  if (mark < digits.size()) place += static_cast<double>(read_number(digits.substr(mark + 1)).value_or(0));
  return place > 0 ? std::numeric_limits<Number>::infinity() : 0;
}

std::string printed(const Value& value) {
  if (value.is_scalar()) return std::string(value.text);
  if (!value.raw.empty()) return std::string(value.raw);
  std::string elements;
  for (const Value& element : Children(value)) {
    if (!elements.empty()) elements += ",";
    elements += element.kind == Value::Kind::text ? json_string(element.text) : printed(element);
  }
  return "[" + elements + "]";
}

void append_field_texts(const Value& object, const std::string& prefix, FieldTexts& texts) {
  for (const Value& member : Children(object)) {
    std::string name = prefix + std::string(member.key);
    if (member.kind == Value::Kind::object && member.descendants != 0) {
      append_field_texts(member, name + ".", texts);
    } else {
      texts.emplace_back(std::move(name), printed(member));
    }
  }
}

}  // namespace

const Value* find_member(const Value& object, std::string_view key) {
  if (object.kind != Value::Kind::object) return nullptr;
  const Value* found = nullptr;
  for (const Value& member : Children(object)) {
    if (member.key != key) continue;
    if (found != nullptr) {
      throw BadRecord{"the key " + quote(key) + " stands twice in one object",
                      "keep one of the two; several values go in a list"};
    }
    found = &member;
  }
  return found;
}

const Value* find_field(const Value& object, const Field& field, std::string_view flat) {
  const Value* value = &object;
  for (const std::string& key : field.keys) {
    if (value != nullptr) value = find_member(*value, key);
  }
  return value == nullptr && field.keys.size() > 1 ? find_member(object, flat) : value;
}

Field field_named(std::string_view name) {
  Field field;
  for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.')) {
    field.keys.emplace_back(name.substr(0, dot));
    name.remove_prefix(dot + 1);
  }
  field.keys.emplace_back(name);
  return field;
}

std::optional<Number> read_number(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  // from_chars would also take "inf", "nan" and a second sign.
  if (text.empty() || ((text[0] < '0' || text[0] > '9') && text[0] != '.')) return std::nullopt;
  const char* end = text.data() + text.size();
  const Number sign = negative ? -1 : 1;
  std::uint64_t whole = 0;
  if (const auto [stop, error] = std::from_chars(text.data(), end, whole);
      stop == end && error == std::errc{}) {
    return sign * static_cast<Number>(whole);
  }
  double real = 0;
  const auto [stop, error] = std::from_chars(text.data(), end, real);
  if (stop != end) return std::nullopt;
  return sign * (error == std::errc{} ? real : beyond_double(text));
}

std::optional<bool> read_boolean(std::string_view text) {
  if (spells_true(first_word_unpadded(text), text.size())) return true;
  if (spells_false(first_word_unpadded(text), text.size())) return false;
  return std::nullopt;
}

FieldTexts field_texts(const Value& object) {
  FieldTexts texts;
  append_field_texts(object, "", texts);
  return texts;
}

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  return "'" + shortened(text, longest) + "'";
}

}  // namespace hearsay::log
