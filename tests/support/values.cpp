#include "support/values.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <stdexcept>

namespace hearsay::testing {

TermValue TermValue::of_texts(const std::vector<std::string>& texts) {
  TermValue value;
  for (const std::string& text : texts) {
    const std::optional<Fraction> number = Fraction::of_number(text);
    value.elements.push_back({text, number ? number : Fraction::of_date(text)});
  }
  return value;
}

TermValue TermValue::of_number(const std::optional<Fraction>& number) {
  if (!number) return {};
  return {{{number->text(), number}}, true};
}

TermValue calculate(ExpressionKind operation, const TermValue& left, const TermValue& right) {
  const std::optional<Fraction> a = left.number();
  const std::optional<Fraction> b = right.number();
  if (!a || !b) return {};
  if (operation == ExpressionKind::negate) return TermValue::of_number(Fraction() - *a);
  if (operation == ExpressionKind::add) return TermValue::of_number(*a + *b);
  if (operation == ExpressionKind::subtract) return TermValue::of_number(*a - *b);
  if (operation == ExpressionKind::multiply) return TermValue::of_number(*a * *b);
  if (*b == Fraction()) return {};
  return TermValue::of_number(operation == ExpressionKind::divide ? *a / *b : *a % *b);
}

TermValue aggregate(logic::Aggregate kind, std::vector<TermValue> values) {
  const std::size_t witnesses = values.size();
  std::erase_if(values, [](const TermValue& value) { return value.elements.size() != 1; });
  std::set<std::string> ids;
  std::vector<Fraction> numbers;
  for (const TermValue& value : values) {
    ids.insert(value.elements[0].id);
    if (value.number()) numbers.push_back(*value.number());
  }
  switch (kind) {
    case logic::Aggregate::count: return TermValue::of_number(Fraction(witnesses));
    case logic::Aggregate::distinct: return TermValue::of_number(Fraction(ids.size()));
    case logic::Aggregate::sum:
      return TermValue::of_number(std::accumulate(numbers.begin(), numbers.end(), Fraction()));
    case logic::Aggregate::min:
      return numbers.empty() ? TermValue() : TermValue::of_number(std::ranges::min(numbers));
    case logic::Aggregate::max:
      return numbers.empty() ? TermValue() : TermValue::of_number(std::ranges::max(numbers));
    case logic::Aggregate::last: return values.empty() ? TermValue() : TermValue{values.back().elements};
    case logic::Aggregate::none: break;
  }
  throw std::logic_error("no aggregate");
}

bool compare(const TermValue& left, Comparison comparison, const TermValue& right) {
  if (is_order(comparison))
    return left.number() && right.number() && stands_in(*left.number(), comparison, *right.number());
  const bool as_numbers = left.computed || right.computed;
  for (const TermValue* side : {&left, &right}) {
    if (side->elements.empty() || (as_numbers && side->elements.size() == 1 && !side->number())) return false;
  }
  bool equal = false;
  for (const TermValue::Element& a : left.elements) {
    for (const TermValue::Element& b : right.elements)
      equal = equal || (as_numbers ? a.number && a.number == b.number : a.id == b.id);
  }
  return equal == (comparison == Comparison::equal);
}

}  // namespace hearsay::testing
