// Lines such as `web-1  | {"action":"begin"}`, in which Compose, kubectl or syslog put text before a record.
#pragma once

#include <string_view>

#include "log/fields/value.h"

namespace hearsay::log {

inline constexpr std::string_view prefix_field = "prefix";

/// Whether the text begins as an object or a list of objects does, or with nothing but the bracket.
bool starts_with_json(std::string_view text);

/// Where the object begins that ends this trimmed line; 0 if no text precedes it, or it has no such object.
std::size_t prefix_size(std::string_view line);

/// Makes `values` the object with the field `prefix`, which hides one of its own.
const Value& with_prefix(const Value& object, std::string_view prefix, Values& values);

}  // namespace hearsay::log
