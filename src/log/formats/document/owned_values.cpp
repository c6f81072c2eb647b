#include "log/formats/document/owned_values.h"

#include "log/formats/json/json.h"

namespace hearsay::log {

void OwnedValues::open(Value::Kind kind, std::string_view key) {
  add(kind, key, {});
  open_.push_back(values_.size() - 1);
}

void OwnedValues::add(Value::Kind kind, std::string_view key, std::string_view text) {
  values_.push_back({kind, 0, keep(key), keep(text)});
  for (const std::size_t container : open_) ++values_[container].descendants;
}

void OwnedValues::add_typed(std::string_view type, std::string_view key, std::string_view text) {
  const std::string_view bare = trimmed(text);
  if (type == "boolean") {
    if (const auto truth = bare == "1" || bare == "0" ? bare == "1" : read_boolean(bare))
      return add(Value::Kind::boolean, key, *truth ? "true" : "false");
  } else if (type == "int" || type == "integer" || type == "float") {
    if (bare == "NaN" || bare == "nan") return add(Value::Kind::null, key, "null");
    const std::string digits(bare.substr(bare.starts_with('+') ? 1 : 0));
    if (skip_json_number(digits.c_str()) == digits.c_str() + digits.size())
      return add(Value::Kind::number, key, digits);
  }
  add(Value::Kind::text, key, text);
}

}  // namespace hearsay::log
