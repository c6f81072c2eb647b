#include "log/fields/terms.h"

#include <algorithm>

#include "log/fields/value.h"

namespace hearsay::log {

std::optional<Decimal> term_number(std::string_view text, TimeReader& times) {
  if (const std::optional<Decimal> number = Decimal::read(text)) return number;
  const std::optional<Instant> time = times.read(text);
  return time ? std::optional(Decimal::of(time->seconds, time->nanoseconds)) : std::nullopt;
}

std::optional<Decimal> calculate(ExpressionKind kind, Decimal left, Decimal right) {
  if (kind == ExpressionKind::add) return left + right;
  if (kind == ExpressionKind::subtract) return left - right;
  if (kind == ExpressionKind::multiply) return left * right;
  if (right.is_zero()) return std::nullopt;
  return kind == ExpressionKind::divide ? left / right : left % right;
}

RecordTerms::RecordTerms(const RecordStatements& statements, TimeOptions times)
    : expressions_(statements.expressions), times_(expressions_.size(), TimeReader(std::move(times))) {}

std::optional<std::string_view> RecordTerms::text(std::uint32_t expression, const Fields& fields,
                                                  std::string_view file) try {
  fields_ = &fields;
  file_ = file;
  text_.clear();
  return append(expression, text_) ? std::optional<std::string_view>(text_) : std::nullopt;
} catch (const Overflow&) {
  throw BadRecord{std::string(overflow_cause), std::string(overflow_remedy)};
}

bool RecordTerms::holds(const Relation& relation, const Fields& fields, std::string_view file) try {
  fields_ = &fields;
  file_ = file;
  if (is_order(relation.comparison) || is_arithmetic(expressions_[relation.left].kind) ||
      is_arithmetic(expressions_[relation.right].kind)) {
    const std::optional<Decimal> left = number(relation.left);
    const std::optional<Decimal> right = number(relation.right);
    if (left && right) return compares(*left, relation.comparison, *right);
    if (is_order(relation.comparison) || (!left && !right)) return false;
    const std::uint32_t other = left ? relation.right : relation.left;
    const std::vector<std::string> elements = ids(other);
    const auto is_equal = [&, known = left ? left : right](const std::string& element) {
      return term_number(element, times_[other]) == known;
    };
    return elements.size() > 1 &&
           std::ranges::any_of(elements, is_equal) == (relation.comparison == Comparison::equal);
  }
  const std::vector<std::string> left = ids(relation.left);
  const std::vector<std::string> right = ids(relation.right);
  const bool shared = std::ranges::find_first_of(left, right) != left.end();
  return !left.empty() && !right.empty() && shared == (relation.comparison == Comparison::equal);
} catch (const Overflow&) {
  throw BadRecord{std::string(overflow_cause), std::string(overflow_remedy)};
}

bool RecordTerms::append(std::uint32_t expression, std::string& text) {
  const Expression& top = expressions_[expression];
  if (is_arithmetic(top.kind)) {
    const std::optional<Decimal> value = number(expression);
    if (value) text += value->text();
    return value.has_value();
  }
  if (top.kind == ExpressionKind::concat) {
    return std::ranges::all_of(top.operands, [&](std::uint32_t part) { return append(part, text); });
  }
  if (top.kind != ExpressionKind::field) {
    text += top.kind == ExpressionKind::file ? file_ : top.text;
    return true;
  }
  const std::span<const std::string_view> values = (*fields_)(top.index);
  if (values.size() == 1) text += values[0];
  return values.size() == 1;
}

std::optional<Decimal> RecordTerms::number(std::uint32_t expression) {
  const Expression& top = expressions_[expression];
  if (top.kind == ExpressionKind::duration) return Decimal::read(top.text);
  if (!is_arithmetic(top.kind)) {
    std::string text;
    return append(expression, text) ? term_number(text, times_[expression]) : std::nullopt;
  }
  const std::optional<Decimal> left = number(top.operands[0]);
  if (!left || top.kind == ExpressionKind::negate) return left ? std::optional(-*left) : std::nullopt;
  const std::optional<Decimal> right = number(top.operands[1]);
  return right ? calculate(top.kind, *left, *right) : std::nullopt;
}

std::vector<std::string> RecordTerms::ids(std::uint32_t expression) {
  if (const Expression& top = expressions_[expression]; top.kind == ExpressionKind::field) {
    const std::span<const std::string_view> values = (*fields_)(top.index);
    return {values.begin(), values.end()};
  }
  std::string text;
  return append(expression, text) ? std::vector{text} : std::vector<std::string>();
}

}  // namespace hearsay::log
