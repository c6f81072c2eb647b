// A field's value, whatever the format. Values own no text, and a tree of them lies flat in one array.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "alphabet/number.h"
#include "log/records.h"

namespace hearsay::log {

/// A list or an object is directly followed in memory by its descendants, in document order.
struct Value {
  enum class Kind : std::uint8_t { null, boolean, number, text, list, object };

  Kind kind = Kind::null;
  std::uint32_t descendants = 0;
  std::string_view key;   ///< For a member of an object.
  std::string_view text;  ///< A scalar without quotes and escapes; a number keeps its digits as written.
  std::string_view raw;   ///< The JSON that it was read from, if any.

  static Value of_text(std::string_view text, std::string_view key = {}) {
    return {Kind::text, 0, key, text, {}};
  }
  bool is_scalar() const { return kind < Kind::list; }
};

using Values = std::vector<Value>;

/// The elements of a list or the members of an object, as a range.
class Children {
 public:
  struct Iterator {
    const Value* at;
    const Value& operator*() const { return *at; }
    void operator++() { at += at->descendants + 1; }
    bool operator==(const Iterator&) const = default;
  };

  explicit Children(const Value& parent) : parent_(&parent) {}
  Iterator begin() const { return {parent_ + 1}; }
  Iterator end() const { return {parent_ + 1 + parent_->descendants}; }

 private:
  const Value* parent_;
};

/// Whether a field is there, and neither null nor empty.
inline bool is_present(const Value* value) {
  if (value == nullptr || value->kind == Value::Kind::null) return false;
  return value->is_scalar() ? !value->text.empty() : value->descendants != 0;
}

/// Whether something holds of the value, or of some element if it is a list. Nulls and objects are passed
/// over.
template <class Holds>
bool some_scalar(const Value& value, Holds&& holds) {
  for (const Value *at = &value, *end = at + 1 + value.descendants; at != end; ++at) {
    if (at->kind == Value::Kind::object) {
      at += at->descendants;
    } else if (at->is_scalar() && at->kind != Value::Kind::null && holds(*at)) {
      return true;
    }
  }
  return false;
}

/// Starts a list or an object at the end of `values`; all that is appended before close_value() is inside.
inline std::size_t open_value(Values& values, Value::Kind kind, std::string_view key = {}) {
  values.push_back({kind, 0, key, {}, {}});
  return values.size() - 1;
}

inline void close_value(Values& values, std::size_t opened) {
  values[opened].descendants = static_cast<std::uint32_t>(values.size() - opened - 1);
}

/// What is wrong with a record. Whoever knows the file and the line turns it into an Error.
struct BadRecord {
  std::string cause;
  std::string remedy;
  bool cut_off = false;  ///< The file ends inside the record.
};

/// Null if `object` is no object or lacks the key. Throws BadRecord if it has the key with two values.
const Value* find_member(const Value& object, std::string_view key);

/// Whether `name` is the field's keys from `first` up to `last`, joined by dots, with no position between.
bool spells_keys(std::string_view name, const Field& field, std::size_t first, std::size_t last);

/// The member whose key spells those keys.
const Value* find_member(const Value& object, const Field& field, std::size_t first, std::size_t last);

/// The nested field, or else the flat key, or else a mixture of the two. It passes through objects only;
/// PathFinder goes further.
const Value* find_field(const Value& object, const Field& field, std::string_view flat);

/// The field that an option such as --action names, as in `log.value[0]`.
Field field_named(std::string_view name);

/// `true` or `false` in any letter case.
std::optional<bool> read_boolean(std::string_view text);

/// Adds the value in print under this name, or an object's members under names with dots.
void append_field_texts(const Value& value, const std::string& name, FieldTexts& texts);

/// Every field with its value in print.
FieldTexts field_texts(const Value& object);

std::string_view trimmed(std::string_view text);

/// A short piece of the user's text in quotes, for messages.
std::string quote(std::string_view text);

}  // namespace hearsay::log
