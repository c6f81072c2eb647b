// Values with their texts, for a parser that keeps no text for them to point into.
#pragma once

#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/value.h"

namespace hearsay::log {

/// Builds one object, from the outside in.
class OwnedValues {
 public:
  OwnedValues() { open(Value::Kind::object, {}); }
  OwnedValues(OwnedValues&&) = default;
  OwnedValues& operator=(OwnedValues&&) = default;

  /// What is added until close() goes into this list or object.
  void open(Value::Kind kind, std::string_view key);
  void close() { open_.pop_back(); }
  void add(Value::Kind kind, std::string_view key, std::string_view text);
  /// By the name of a type in XES or OCEL. What does not read as its type is text, and NaN is null.
  void add_typed(std::string_view type, std::string_view key, std::string_view text);

  const Value& root() const { return values_[0]; }

 private:
  std::string_view keep(std::string_view text) {
    return text.empty() ? std::string_view() : texts_.emplace_front(text);
  }

  Values values_;
  std::vector<std::size_t> open_;
  std::forward_list<std::string> texts_;
};

}  // namespace hearsay::log
