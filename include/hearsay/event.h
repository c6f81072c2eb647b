// An event as a program holds it. Nothing here owns its text, which need only outlive the call that reads it.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>

namespace hearsay {

/// A nested field is named with dots. A name that is given several times makes a list.
struct FieldValue {
  FieldValue(std::string_view field, std::string_view text) : name(field), value(text) {}
  FieldValue(std::string_view field, std::same_as<bool> auto truth) : name(field), value(truth) {}
  FieldValue(std::string_view field, std::floating_point auto number)
      : name(field), value(static_cast<double>(number)) {}
  FieldValue(std::string_view field, std::signed_integral auto number)
      : name(field), value(std::int64_t{number}) {}
  template <std::unsigned_integral Unsigned>
    requires(!std::same_as<Unsigned, bool>)
  FieldValue(std::string_view field, Unsigned number) : name(field), value(std::uint64_t{number}) {}

  std::string_view name;
  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string_view> value;
};

struct Event {
  std::string_view action;
  std::span<const FieldValue> fields = {};
};

}  // namespace hearsay
