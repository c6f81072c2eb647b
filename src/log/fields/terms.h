// What terms make of a field's text, and their value on one record, for `field name = …` and `ignore`.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "base/decimal.h"
#include "log/fields/time_reader.h"

namespace hearsay::log {

/// A text that reads as a number, or a date or time as its seconds. Throws Overflow, or BadRecord.
std::optional<Decimal> term_number(std::string_view text, TimeReader& times);

/// For the kinds with two operands. Nothing on dividing by zero. Throws Overflow.
std::optional<Decimal> calculate(ExpressionKind kind, Decimal left, Decimal right);

template <class T>
bool compares(const T& left, Comparison comparison, const T& right) {
  switch (comparison) {
    case Comparison::equal: return left == right;
    case Comparison::unequal: return left != right;
    case Comparison::less: return left < right;
    case Comparison::less_equal: return left <= right;
    case Comparison::greater: return left > right;
    case Comparison::greater_equal: break;
  }
  return left >= right;
}

inline constexpr std::string_view overflow_cause = "a number is too large to compute with";
inline constexpr std::string_view overflow_remedy =
    "exact results must stay below 8e28, and others below 1e308; scale the values down, or compare them as "
    "ids";

/// Evaluates RecordStatements::expressions. One thread at a time; the statements must outlive it.
class RecordTerms {
 public:
  /// The spellings as ids of one of RecordStatements::fields: several for a list, none if it has no value.
  /// They must last until the next call.
  using Fields = std::function<std::span<const std::string_view>(std::uint32_t field)>;

  RecordTerms(const RecordStatements& statements, TimeOptions times);

  // These throw BadRecord.
  /// The expression's value as text, valid until the next call. A list of several elements has none, so a
  /// caller that assigns a bare field copies it instead.
  std::optional<std::string_view> text(std::uint32_t expression, const Fields& fields, std::string_view file);
  bool holds(const Relation& relation, const Fields& fields, std::string_view file);

 private:
  bool append(std::uint32_t expression, std::string& text);
  std::optional<Decimal> number(std::uint32_t expression);
  std::vector<std::string> ids(std::uint32_t expression);

  const std::vector<Expression>& expressions_;
  std::vector<TimeReader> times_;  ///< For each expression, since two fields may be spelt differently.
  const Fields* fields_ = nullptr;
  std::string_view file_;
  std::string text_;
};

}  // namespace hearsay::log
