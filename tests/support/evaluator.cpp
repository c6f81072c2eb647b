#include "support/evaluator.h"

#include <algorithm>
#include <utility>

namespace hearsay::testing {

using spec::Form;
using spec::Node;
using spec::NodeId;
using std::ranges::all_of;
using std::ranges::any_of;

Evaluator::Evaluator(const spec::Spec& spec, Trace trace) : spec_(spec), trace_(std::move(trace)) {
  for (std::uint32_t p = 0; p < spec.alphabet.processes.size(); ++p)
    lifelines_.push_back({Carrier::process(p)});
  std::map<std::pair<std::uint32_t, std::vector<std::string>>, std::size_t> live;
  for (std::size_t event = 0; event < trace_.size(); ++event) {
    place(event, live);
    std::vector<bool>& past = past_.emplace_back(trace_.size());
    for (const std::size_t earlier : back_any(event)) {
      past[earlier] = true;
      for (std::size_t other = 0; other < earlier; ++other)
        past[other] = past[other] || past_[earlier][other];
    }
  }
}

void Evaluator::place(std::size_t event,
                      std::map<std::pair<std::uint32_t, std::vector<std::string>>, std::size_t>& live) {
  const Alphabet& alphabet = spec_.alphabet;
  for (std::uint32_t p = 0; p < alphabet.processes.size(); ++p) {
    const bool declared = any_of(alphabet.actions, [&](const Action& action) {
      return action.name == trace_[event].action && std::ranges::count(action.processes, p) != 0;
    });
    if (declared || alphabet.implicit_process ||
        (spec_.process_where[p] && holds(*spec_.process_where[p], event))) {
      lifelines_[p].events.push_back(event);
    }
  }
  for (std::uint32_t f = 0; f < alphabet.families.size(); ++f) {
    std::set<std::vector<std::string>> combinations{{}};
    for (const std::uint32_t field : alphabet.families[f].fields) {
      for (std::vector<std::string> ids : std::exchange(combinations, {})) {
        ids.emplace_back();
        for (const std::string& id : trace_[event].values(alphabet.fields[field])) {
          ids.back() = id;
          combinations.insert(ids);
        }
      }
    }
    for (const std::vector<std::string>& ids : combinations) {
      const auto [member, added] = live.try_emplace({f, ids}, lifelines_.size());
      if (added) lifelines_.push_back({Carrier::family(f), ids});
      lifelines_[member->second].events.push_back(event);
      if (spec_.family_until[f] && holds(*spec_.family_until[f], event)) live.erase(member);
    }
  }
}

bool Evaluator::lies_on(std::size_t lifeline, std::size_t event) const {
  return std::ranges::binary_search(lifelines_[lifeline].events, event);
}

std::vector<std::size_t> Evaluator::lifelines_at(const spec::Target& target, std::size_t event,
                                                 const Binding& binding) const {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < lifelines_.size(); ++k) {
    const bool named =
        target.variable ? binding.at(*target.variable) == k : lifelines_[k].carrier == target.carrier;
    if (named && lies_on(k, event)) found.push_back(k);
  }
  return found;
}

Evaluator::Events Evaluator::back(const spec::Target& target, std::size_t event,
                                  const Binding& binding) const {
  Events found;
  for (const std::size_t k : lifelines_at(target, event, binding)) {
    const auto at = std::ranges::lower_bound(lifelines_[k].events, event);
    if (at != lifelines_[k].events.begin()) found.insert(*(at - 1));
  }
  if (target.carrier.kind != Carrier::Kind::channel) return found;
  const Channel& channel = spec_.alphabet.channels[target.carrier.index];
  for (const std::string& id : trace_[event].values(spec_.alphabet.fields[channel.receive.fields[0]])) {
    std::size_t sender = event - 1;
    while (std::ranges::count(trace_.at(sender).values(spec_.alphabet.fields[channel.send.fields[0]]), id) ==
           0)
      --sender;
    found.insert(sender);
  }
  return found;
}

Evaluator::Events Evaluator::back_any(std::size_t event) const {
  Events found;
  for (const Carrier carrier : all_carriers(spec_.alphabet)) found.merge(back({carrier}, event, {}));
  return found;
}

Evaluator::Events Evaluator::reach_all(NodeId path, const Events& events, const Binding& binding) {
  Events found;
  for (const std::size_t event : events) found.merge(reach(path, event, binding));
  return found;
}

Evaluator::Events Evaluator::reach(NodeId path, std::size_t event, const Binding& binding) {
  const Node& node = spec_.nodes[path];
  Events found;
  Events frontier{event};
  switch (node.form) {
    case Form::path: return reach(spec_.paths[node.index].body, event, {});
    case Form::back: return back(node.target, event, binding);
    case Form::back_any: return back_any(event);
    case Form::guard: return holds(node.operands[0], event, binding) ? frontier : found;
    case Form::sequence:
      for (const NodeId part : node.operands) frontier = reach_all(part, frontier, binding);
      return frontier;
    case Form::choice:
      for (const NodeId part : node.operands) found.merge(reach(part, event, binding));
      return found;
    case Form::prev:
      // Later events come first, so none is visited twice.
      for (frontier = back(node.target, event, binding); !frontier.empty();) {
        const std::size_t at = frontier.extract(*frontier.rbegin()).value();
        if (holds(node.operands[0], at, binding)) {
          found.insert(at);
        } else {
          frontier.merge(back(node.target, at, binding));
        }
      }
      return found;
    case Form::repeat:
      for (std::uint32_t count = 0; count <= node.most; ++count) {
        if (count >= node.least) found.insert(frontier.begin(), frontier.end());
        if (count < node.most) frontier = reach_all(node.operands[0], frontier, binding);
      }
      return found;
    default:
      while (!frontier.empty()) {
        found.insert(frontier.begin(), frontier.end());
        frontier = reach_all(node.operands[0], frontier, binding);
        std::erase_if(frontier, [&](std::size_t at) { return found.contains(at); });
      }
      return found;
  }
}

bool Evaluator::holds(NodeId formula, std::size_t event, const Binding& binding) {
  const Node& node = spec_.nodes[formula];
  const std::tuple key(formula, event, node.free_variables == 0 ? Binding{} : binding);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const bool value = decide(node, event, binding);
  return known_[key] = value;
}

bool Evaluator::decide(const Node& node, std::size_t event, const Binding& binding) {
  const auto here = [&](NodeId operand) { return holds(operand, event, binding); };
  switch (node.form) {
    case Form::truth: return true;
    case Form::falsity: return false;
    case Form::let: return here(spec_.lets[node.index].body);
    case Form::negation: return !here(node.operands[0]);
    case Form::conjunction: return all_of(node.operands, here);
    case Form::disjunction: return any_of(node.operands, here);
    case Form::implication: return !here(node.operands[0]) || here(node.operands[1]);
    case Form::equivalence:
      return (node.operands.size() - std::ranges::count_if(node.operands, here)) % 2 == 0;
    case Form::some:
    case Form::all: return quantify(node, event, binding);
    case Form::test: return trace_[event].passes(spec_.alphabet, spec_.alphabet.tests[node.index]);
    case Form::on: return !lifelines_at(node.target, event, binding).empty();
    case Form::y_leq:
    case Form::l_leq: return precedes(node, event);
    case Form::accepts: return accepts(spec_.automata[node.index]);
    default: return decide_modal(node, event, binding);
  }
}

bool Evaluator::decide_modal(const Node& node, std::size_t event, const Binding& binding) {
  const auto body = [&](std::size_t at) { return holds(node.operands.back(), at, binding); };
  switch (node.form) {
    case Form::diamond: return any_of(reach(node.operands[0], event, binding), body);
    case Form::box: return all_of(reach(node.operands[0], event, binding), body);
    case Form::previously: return any_of(back(node.target, event, binding), body);
    case Form::before:
      for (std::size_t at = 0; at < event; ++at) {
        if (strictly_before(at, event) && body(at)) return true;
      }
      return false;
    case Form::end_at: {
      const auto& events =
          lifelines_[node.target.variable ? binding.at(*node.target.variable) : node.target.carrier.index]
              .events;
      return !events.empty() && body(events.back());
    }
    case Form::end_maximal: return end_maximal(node.operands[0]);
    default: return since(node, event, binding) != (node.form == Form::historically);
  }
}

bool Evaluator::quantify(const Node& node, std::size_t event, Binding binding) {
  const bool wanted = node.form == Form::some;
  for (std::size_t k = 0; k < lifelines_.size(); ++k) {
    if (lifelines_[k].carrier != node.target.carrier || !(node.of_traces || lies_on(k, event))) continue;
    binding[*node.target.variable] = k;
    if (holds(node.operands[0], event, binding) == wanted) return wanted;
  }
  return !wanted;
}

// For `historically`, whether the body once failed.
bool Evaluator::since(const Node& node, std::size_t event, const Binding& binding) {
  for (const std::size_t k : lifelines_at(node.target, event, binding)) {
    const std::vector<std::size_t>& events = lifelines_[k].events;
    for (auto at = std::find(events.rbegin(), events.rend(), event); at != events.rend(); ++at) {
      if (holds(node.operands.back(), *at, binding) != (node.form == Form::historically)) return true;
      if (node.form == Form::since && !holds(node.operands[0], *at, binding)) break;
    }
  }
  return false;
}

std::optional<std::size_t> Evaluator::y(std::uint32_t process, std::size_t event) const {
  std::optional<std::size_t> found;
  for (const std::size_t at : lifelines_[process].events) {
    if (strictly_before(at, event)) found = at;
  }
  return found;
}

std::optional<std::size_t> Evaluator::last(std::uint32_t process) const {
  const std::vector<std::size_t>& events = lifelines_[process].events;
  return events.empty() ? std::nullopt : std::optional(events.back());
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
      if (!holds(rule.body, event)) events.push_back(event);
    }
  }
  for (const spec::Definition& final : spec_.finals) result.finals[final.name] = holds(final.body, 0);
  return result;
}

}  // namespace hearsay::testing
