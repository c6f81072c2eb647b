#include "log/fields/value.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"
#include "log/fields/ids.h"
#include "log/input/bytes.h"

namespace hearsay::log {
namespace {

std::string printed(const Value& value) {
  if (value.is_scalar()) return std::string(value.text);
  if (!value.raw.empty()) return std::string(value.raw);
  const bool is_object = value.kind == Value::Kind::object;
  std::string elements;
  for (const Value& element : Children(value)) {
    if (!elements.empty()) elements += ",";
    if (is_object) elements += json_string(element.key) + ":";
    elements += element.kind == Value::Kind::text ? json_string(element.text) : printed(element);
  }
  return is_object ? "{" + elements + "}" : "[" + elements + "]";
}

bool same_value(const Value& a, const Value& b) {
  const auto same_node = [&](const Value& x, const Value& y) {
    if (x.kind != y.kind || x.descendants != y.descendants || (&x != &a && x.key != y.key)) return false;
    if (x.kind != Value::Kind::number) return x.kind == Value::Kind::null || x.text == y.text;
    std::string x_buffer;
    std::string y_buffer;
    return number_id(x.text, x_buffer) == number_id(y.text, y_buffer);
  };
  return std::equal(&a, &a + 1 + a.descendants, &b, &b + 1 + b.descendants, same_node);
}

template <class IsWanted>
const Value* find_only_member(const Value& object, IsWanted&& is_wanted) {
  if (object.kind != Value::Kind::object) return nullptr;
  const Value* found = nullptr;
  for (const Value& member : Children(object)) {
    if (!is_wanted(member.key)) continue;
    if (found == nullptr) {
      found = &member;
    } else if (!same_value(*found, member)) {
      throw BadRecord{"the key " + quote(member.key) + " stands twice in one object, with different values",
                      "keep one of the two; several values go in a list"};
    }
  }
  return found;
}

const Value* find_through_objects(const Value& object, const Field& field, std::size_t first) {
  if (first == field.keys.size()) return &object;
  for (std::size_t last = first + 1; last <= field.keys.size(); ++last) {
    const Value* member = find_member(object, field, first, last);
    if (const Value* found = member == nullptr ? nullptr : find_through_objects(*member, field, last))
      return found;
  }
  return nullptr;
}

// Takes each `[n]` off the end of the field's last key.
void split_positions(Field& field) {
  std::string& key = field.keys.back();
  const auto first = static_cast<std::ptrdiff_t>(field.positions.size());
  while (key.ends_with(']')) {
    const std::size_t open = key.rfind('[');
    if (open == std::string::npos || open == 0) return;
    std::uint32_t element = 0;
    std::from_chars(&key[open + 1], &key.back(), element);
    if (key.substr(open + 1) != std::to_string(element) + "]") return;
    field.positions.insert(field.positions.begin() + first,
                           {static_cast<std::uint32_t>(field.keys.size() - 1), element});
    key.resize(open);
  }
}

}  // namespace

const Value* find_member(const Value& object, std::string_view key) {
  return find_only_member(object, [&](std::string_view name) { return name == key; });
}

bool spells_keys(std::string_view name, const Field& field, std::size_t first, std::size_t last) {
  for (std::size_t key = first; key + 1 < last; ++key) {
    const std::string& front = field.keys[key];
    if (!name.starts_with(front) || !name.substr(front.size()).starts_with('.')) return false;
    if (std::ranges::count(field.positions, key, &Field::Position::key) != 0) return false;
    name.remove_prefix(front.size() + 1);
  }
  return name == field.keys[last - 1];
}

const Value* find_member(const Value& object, const Field& field, std::size_t first, std::size_t last) {
  return find_only_member(object,
                          [&](std::string_view name) { return spells_keys(name, field, first, last); });
}

const Value* find_field(const Value& object, const Field& field, std::string_view flat) {
  if (field.keys.size() == 1 || !field.positions.empty()) return find_member(object, flat);
  const Value* value = &object;
  for (const std::string& key : field.keys) {
    if (value != nullptr) value = find_member(*value, key);
  }
  if (value == nullptr) value = find_member(object, flat);
  return value == nullptr && field.keys.size() > 2 ? find_through_objects(object, field, 0) : value;
}

Field field_named(std::string_view name) {
  Field field;
  for (std::size_t dot = 0; dot != std::string_view::npos; name.remove_prefix(dot + 1)) {
    dot = name.find('.');
    field.keys.emplace_back(name.substr(0, dot));
    split_positions(field);
  }
  return field;
}

std::optional<bool> read_boolean(std::string_view text) {
  if (spells_true(first_word_unpadded(text), text.size())) return true;
  if (spells_false(first_word_unpadded(text), text.size())) return false;
  return std::nullopt;
}

void append_field_texts(const Value& value, const std::string& name, FieldTexts& texts) {
  if (value.kind != Value::Kind::object || value.descendants == 0) {
    texts.emplace_back(name, printed(value));
    return;
  }
  for (const Value& member : Children(value))
    append_field_texts(member, name + "." + std::string(member.key), texts);
}

FieldTexts field_texts(const Value& object) {
  FieldTexts texts;
  for (const Value& member : Children(object)) append_field_texts(member, std::string(member.key), texts);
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
