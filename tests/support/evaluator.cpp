#include "support/evaluator.h"

#include <algorithm>
#include <stdexcept>

namespace hearsay::testing {

using spec::Category;
using spec::Form;
using spec::Node;
using spec::NodeId;
using std::ranges::all_of;
using std::ranges::any_of;

Evaluator::Truth Evaluator::truth(NodeId formula, std::size_t event, const Binding& binding) {
  std::optional<Truth>& known = truths_.at(formula, event, binding);
  if (!known) known = decide(formula, {event, binding});
  return *known;
}

Evaluator::Truth Evaluator::judge(NodeId formula, const Place& place) {
  return spec_.nodes[formula].has_this ? decide(formula, place) : truth(formula, place.event, place.binding);
}

Evaluator::Truth Evaluator::decide(NodeId formula, const Place& place) {
  const Node& node = spec_.nodes[formula];
  if (node.form == Form::relation) return truth_of(relation(formula, place));
  if (node.form == Form::y_leq || node.form == Form::l_leq) return truth_of(precedes(node, place.event));
  switch (node.category()) {
    case Category::constant: return truth_of(node.form == Form::truth);
    case Category::let: return truth(spec_.lets[node.index].body, place.event);
    case Category::connective: return connect(node, place);
    case Category::quantifier: return quantify(node, place);
    case Category::atom:
      return truth_of(node.form == Form::on
                          ? !lifelines_at(node.target, place.event, place.binding).empty()
                          : trace_[place.event].passes(spec_.alphabet, spec_.alphabet.tests[node.index]));
    case Category::modality: return modality(formula, place);
    case Category::path_modality: {
      const Events reached = reach(node.operands[0], place.event, place.binding);
      const auto body = [&](std::size_t at) { return holds(node.operands[1], at, place.binding); };
      return truth_of(node.form == Form::diamond ? any_of(reached, body) : all_of(reached, body));
    }
    case Category::of_trace: return truth_of(of_trace(node, place.binding));
    case Category::path:
    case Category::term: break;
  }
  throw std::logic_error("this is no formula");
}

Evaluator::Truth Evaluator::connect(const Node& node, const Place& place) {
  Truth result = judge(node.operands[0], place);
  if (node.form == Form::negation || node.form == Form::implication) result = negation(result);
  for (std::size_t k = 1; k < node.operands.size(); ++k) {
    if (node.form == Form::equivalence) {
      const Truth other = judge(node.operands[k], place);
      result = std::max(std::min(result, other), std::min(negation(result), negation(other)));
    } else if (node.form == Form::conjunction) {
      if (result != Truth::no) result = std::min(result, judge(node.operands[k], place));
    } else if (result != Truth::yes) {
      result = std::max(result, judge(node.operands[k], place));
    }
  }
  return result;
}

Evaluator::Truth Evaluator::quantify(const Node& node, const Place& place) {
  Truth result = truth_of(node.form == Form::all);
  Binding binding = place.binding;
  for (std::size_t k = 0; k < lifelines_.size(); ++k) {
    if (lifelines_[k].carrier != node.target.carrier || !(node.of_traces || lies_on(k, place.event)))
      continue;
    binding[*node.target.variable] = k;
    const Truth body = judge(node.operands[0], {place.event, binding, place.own, place.in_aggregate});
    result = node.form == Form::all ? std::min(result, body) : std::max(result, body);
  }
  return result;
}

bool Evaluator::of_trace(const Node& node, const Binding& binding) {
  if (node.form == Form::accepts) return accepts(spec_.automata[node.index]);
  if (node.form == Form::end_maximal) return end_maximal(node.operands[0]);
  const std::vector<std::size_t>& events =
      lifelines_[node.target.variable ? binding.at(*node.target.variable) : node.target.carrier.index].events;
  return !events.empty() && holds(node.operands[0], events.back(), binding);
}

bool Evaluator::precedes(const Node& node, std::size_t event) const {
  const auto [first, second, final] = node.precedence;
  const bool at_end = node.form == Form::l_leq;
  std::optional<std::size_t> left = at_end ? last(first) : y(first, event);
  if (left && second && !(at_end && lies_on(*second, *left))) left = y(*second, *left);
  const std::optional<std::size_t> right = at_end ? last(final) : y(final, event);
  return left && right && (*left == *right || strictly_before(*left, *right));
}

bool Evaluator::end_maximal(NodeId body) {
  Events lasts;
  for (std::uint32_t p = 0; p < spec_.alphabet.processes.size(); ++p) {
    if (last(p)) lasts.insert(*last(p));
  }
  return any_of(lasts, [&](std::size_t event) {
    return holds(body, event) &&
           !any_of(lasts, [&](std::size_t other) { return strictly_before(event, other); });
  });
}

bool Evaluator::accepts(const spec::Machine& machine) const {
  const std::vector<Action>& actions = spec_.alphabet.actions;
  std::uint32_t state = machine.system.start;
  for (const Event& event : trace_) {
    if (std::ranges::count(actions, event.action, &Action::name) == 0) continue;
    const auto taken = std::ranges::find_if(machine.system.transitions, [&](const automata::Transition& t) {
      return t.from == state && actions[t.letter].name == event.action;
    });
    if (taken == machine.system.transitions.end()) return false;
    state = taken->to;
  }
  return std::ranges::count(machine.accepting, state) != 0;
}

Verdicts Evaluator::verdicts() {
  Verdicts result;
  for (const spec::Definition& rule : spec_.rules) {
    std::vector<std::size_t>& events = result.violations[rule.name];
    for (std::size_t event = 0; event < trace_.size(); ++event) {
      if (truth(rule.body, event) == Truth::no) events.push_back(event);
      if (truth(rule.body, event) == Truth::undecided) result.undecided[rule.name].push_back(event);
    }
  }
  for (const spec::Definition& final : spec_.finals) result.finals[final.name] = holds(final.body, 0);
  return result;
}

}  // namespace hearsay::testing
