// The part of the evaluator that gives terms their values.
#include <algorithm>
#include <stdexcept>

#include "support/evaluator.h"

namespace hearsay::testing {

bool Evaluator::relation(spec::NodeId id, const Place& place) {
  const spec::Node& node = spec_.nodes[id];
  // A side with `this` has no plain field.
  const auto side = [&](spec::NodeId term) -> const TermValue& {
    return value(term, spec_.nodes[term].has_this ? place.own : place.event, place.binding);
  };
  const TermValue& left = side(node.operands[0]);
  const TermValue& right = side(node.operands[1]);
  if (place.in_aggregate && (left.elements.size() > 1 || right.elements.size() > 1)) return false;
  return compare(left, node.comparison, right);
}

const TermValue& Evaluator::value(spec::NodeId term, std::size_t event, const Binding& binding) {
  std::optional<TermValue>& known = values_.at(term, event, binding);
  if (!known) known = compute(term, event, binding);
  return *known;
}

TermValue Evaluator::compute(spec::NodeId term, std::size_t event, const Binding& binding) {
  const spec::Node& node = spec_.nodes[term];
  if (node.form == spec::Form::field || node.form == spec::Form::own_field)
    return TermValue::of_texts(trace_[event].values(spec_.alphabet.fields[node.index]));
  if (node.form == spec::Form::aggregate) {
    const spec::Node& over = spec_.nodes[node.operands.back()];
    if (over.target.carrier.kind == Carrier::Kind::family &&
        lifelines_at(over.target, event, binding).size() > 1)
      throw std::invalid_argument("an aggregate meets an event with several members");
    std::vector<TermValue> values;
    for (const std::size_t witness : witnesses(node.operands.back(), event, binding))
      values.push_back(node.operands.size() == 1 ? TermValue() : value(node.operands[0], witness, binding));
    return aggregate(node.aggregate, std::move(values));
  }
  if (!node.operands.empty()) {
    return calculate(node.operation, value(node.operands.front(), event, binding),
                     value(node.operands.back(), event, binding));
  }
  if (node.operation != ExpressionKind::duration || !mentions_time(comparison_of(term)))
    return TermValue::of_texts({node.text});
  return TermValue::of_texts(
      {(*Fraction::of_number(node.text) * Fraction(spec_.time.per_second.value_or(1))).text()});
}

spec::NodeId Evaluator::comparison_of(spec::NodeId term) const {
  for (spec::NodeId id = term; spec_.nodes[term].is_term(); ++id) {
    if (std::ranges::count(spec_.nodes[id].operands, term) != 0) term = id;
  }
  return term;
}

bool Evaluator::mentions_time(spec::NodeId term) const {
  const spec::Node& node = spec_.nodes[term];
  if (node.form == spec::Form::field || node.form == spec::Form::own_field)
    return spec_.alphabet.fields[node.index] == spec_.time.field;
  return std::ranges::any_of(
      node.operands, [&](spec::NodeId part) { return spec_.nodes[part].is_term() && mentions_time(part); });
}

}  // namespace hearsay::testing
