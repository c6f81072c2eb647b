// Reading the members of a parsed object, where a missing one counts as empty.
#pragma once

#include <string_view>

#include "log/fields/value.h"

namespace hearsay::log {

/// Empty for null, a list and an object too.
inline std::string_view scalar_text(const Value* value) {
  const bool has_text = value != nullptr && value->is_scalar() && value->kind != Value::Kind::null;
  return has_text ? value->text : std::string_view();
}

inline std::string_view member_text(const Value& object, std::string_view key) {
  return scalar_text(find_member(object, key));
}

inline Children children_of(const Value* container) {
  static constexpr Value nothing;
  return Children(container == nullptr ? nothing : *container);
}

/// Appends the value, with all that is inside it, under another key.
inline void append_member(Values& values, std::string_view key, const Value& value) {
  values.insert(values.end(), &value, &value + 1 + value.descendants)->key = key;
}

}  // namespace hearsay::log
