#include "log/formats/json/prefix.h"

#include <span>

namespace hearsay::log {
namespace {

/// Whether one of these characters, or nothing, comes after the first character and any white space.
bool opens_with(std::string_view text, std::string_view characters) {
  const std::size_t next = text.find_first_not_of(" \t\r\n", 1);
  return next == std::string_view::npos || characters.find(text[next]) != std::string_view::npos;
}

}  // namespace

bool starts_with_json(std::string_view text) {
  text = trimmed(text);
  return (text.starts_with('{') && opens_with(text, "\"}")) ||
         (text.starts_with('[') && opens_with(text, "{]"));
}

std::size_t prefix_size(std::string_view line) {
  for (std::size_t at = line.find('{'); at != std::string_view::npos; at = line.find('{', at + 1)) {
    if (!opens_with(line.substr(at), "\"")) continue;
    // The torn end of a record is no prefix, and neither is the key of a logfmt pair.
    const std::string_view prefix = line.substr(0, at);
    const bool is_part = prefix.ends_with('=') || prefix.find("\":") != std::string_view::npos;
    return is_part ? 0 : at;
  }
  return 0;
}

const Value& with_prefix(const Value& object, std::string_view prefix, Values& values) {
  values.assign({object, Value::of_text(trimmed(prefix), prefix_field)});
  for (const Value& member : Children(object)) {
    if (member.key != prefix_field) values.insert(values.end(), &member, &member + member.descendants + 1);
  }
  close_value(values, 0);
  return values[0];
}

}  // namespace hearsay::log
