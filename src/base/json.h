// Writes JSON objects and lists on one line, with keys in the order given. Texts are escaped for a terminal
// as well, and the writer is light enough for a line an event.
#pragma once

#include <concepts>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>

#include "base/text.h"

namespace hearsay {

/// JSON that is already written.
struct RawJson {
  std::string_view json;
};

/// A boolean, an integer, a text, an optional or a range of those, RawJson, a JsonObject or a JsonList.
template <class Value>
std::string to_json(const Value& value);

class JsonList {
 public:
  template <class Value>
  JsonList& add(const Value& value) {
    if (!elements_.empty()) elements_ += ',';
    elements_ += to_json(value);
    return *this;
  }
  bool empty() const { return elements_.empty(); }
  std::string json() const { return '[' + elements_ + ']'; }

 private:
  std::string elements_;
};

class JsonObject {
 public:
  template <class Value>
  JsonObject& add(std::string_view key, const Value& value) {
    if (!members_.empty()) members_ += ',';
    members_.append(json_string(key)).append(1, ':').append(to_json(value));
    return *this;
  }
  bool empty() const { return members_.empty(); }
  std::string json() const { return '{' + members_ + '}'; }
  /// For JSON Lines.
  std::string line() const { return '{' + members_ + "}\n"; }

 private:
  std::string members_;
};

template <class Value>
std::string to_json(const Value& value) {
  if constexpr (std::same_as<Value, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::integral<Value>) {
    return std::to_string(value);
  } else if constexpr (std::convertible_to<Value, std::string_view>) {
    return json_string(value);
  } else if constexpr (std::same_as<Value, RawJson>) {
    return std::string(value.json);
  } else if constexpr (requires { value.json(); }) {
    return value.json();
  } else if constexpr (requires { value.has_value(); }) {
    return value ? to_json(*value) : "null";
  } else {
    JsonList list;
    for (const std::ranges::range_value_t<Value>& element : value) list.add(element);
    return list.json();
  }
}

}  // namespace hearsay
