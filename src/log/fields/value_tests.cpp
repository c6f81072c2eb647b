#include "log/fields/value_tests.h"

#include <algorithm>

#include "log/fields/ids.h"
#include "log/fields/terms.h"

namespace hearsay::log {
namespace {

bool scalar_compares(const Value& value, Comparison comparison, const Literal& literal) {
  if (const auto* text = std::get_if<std::string>(&literal)) {
    return value.kind == Value::Kind::text && compares<std::string_view>(value.text, comparison, *text);
  }
  if (const auto* number = std::get_if<Number>(&literal)) {
    const std::optional<Number> read = read_number(value.text);
    return read && compares(*read, comparison, *number);
  }
  const std::optional<bool> read = read_boolean(value.text);
  return read && compares(*read, comparison, std::get<bool>(literal));
}

bool value_compares(const Value& value, std::span<const Number> readings, Comparison comparison,
                    const Literal& literal) {
  const auto* number = std::get_if<Number>(&literal);
  return some_scalar(value,
                     [&](const Value& scalar) { return scalar_compares(scalar, comparison, literal); }) ||
         (number != nullptr &&
          std::ranges::any_of(readings, [&](Number read) { return compares(read, comparison, *number); }));
}

bool is_action_named(const Value& action, std::string_view name) {
  if (action.kind == Value::Kind::null || !action.is_scalar()) return false;
  std::string buffer;
  return name == (action.kind == Value::Kind::number ? number_id(action.text, buffer) : action.text);
}

}  // namespace

bool test_holds(const Test& test, const Value* value, std::span<const Number> readings,
                const PatternSet& pattern) {
  if (value == nullptr || value->kind == Value::Kind::null) return false;
  switch (test.kind) {
    case TestKind::action: return is_action_named(*value, test.text);
    case TestKind::has: return is_present(value);
    case TestKind::compare: return value_compares(*value, readings, test.comparison, test.literal);
    case TestKind::truth:
      return value_compares(*value, readings, Comparison::equal, true) ||
             value_compares(*value, readings, Comparison::equal, Number{1});
    case TestKind::match: break;
  }
  return some_scalar(*value, [&](const Value& scalar) {
    thread_local std::vector<int> found;
    if (scalar.kind != Value::Kind::text) return false;
    pattern.search(scalar.text, false, found);
    return !found.empty();
  });
}

}  // namespace hearsay::log
