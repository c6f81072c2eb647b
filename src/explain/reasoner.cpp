#include "explain/reasoner.h"

#include <algorithm>
#include <set>
#include <utility>

#include "explain/data_reasoner.h"
#include "explain/path_search.h"

namespace hearsay::explain {
namespace {

using spec::Form;
using spec::Node;
using spec::NodeId;

/// Events kept at each end of a route.
constexpr std::size_t route_end = 8;

// The check does not tell the values of the parts that look outward. They are inferred from the rule's own: a
// false `a -> b` needs a false `b`, and of several parts that could decide, the window may rule out all but
// one.
class Reasoner : private StepTree {
 public:
  explicit Reasoner(Facts& facts)
      : StepTree(facts),
        facts_(facts),
        spec_(facts.spec()),
        window_(facts.window()),
        data_(facts, *this, [this](NodeId id, const Scope& scope) { part(id, scope); }) {}

  std::vector<Step> run(NodeId formula, EventId at) {
    if (at == no_event || window_.has(at)) {
      part(formula, {at}, false);
    } else {
      give_up(Found::Kind::beyond_window, add({StepKind::part, formula, false}, {at}));
    }
    return take();
  }

 private:
  std::optional<Citation> cite(EventId event) const {
    return event == no_event ? std::nullopt : std::optional(facts_.cite(event));
  }

  std::optional<bool> value(NodeId id, const Scope& scope) {
    return facts_.value(id, scope.at, scope.binding);
  }

  void part(NodeId id, const Scope& scope, std::optional<bool> inferred = std::nullopt) {
    if (full()) return;
    const bool outward = spec_.nodes[id].outward;
    const std::optional<bool> held = outward && inferred ? inferred : value(id, scope);
    if (held) return reasons(id, *held, add({StepKind::part, id, *held}, scope));
    outward ? unsettled(id, add({StepKind::unsettled, id}, scope)) : give_up(scope);
  }

  void unsettled(NodeId id, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    if (node.form == Form::relation) return data_.relation(id, scope);
    if (node.is_data) return data_.modality(id, std::nullopt, scope);
    if (node.form == Form::let) return part(spec_.lets[node.index].body, scope);
    if (node.form == Form::negation) return unsettled(node.operands[0], scope);
    std::vector<LifelineRef> room;
    if (node.category() == spec::Category::quantifier) {
      return first_few(facts_.members(node, scope.at, room), scope,
                       [&](const LifelineRef& member) { part(node.operands[0], enter(id, member, scope)); });
    }
    for (const NodeId operand : node.operands) {
      if (!value(operand, scope)) part(operand, scope);
    }
  }

  void reasons(NodeId id, bool held, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    if (node.is_data && node.form != Form::relation) return data_.modality(id, held, scope);
    switch (node.form) {
      case Form::let:
        if (opened_lets_.emplace(node.index, scope.at).second) part(spec_.lets[node.index].body, scope, held);
        return;
      case Form::negation: return reasons(node.operands[0], !held, scope);
      case Form::conjunction:
      case Form::disjunction:
      case Form::implication: return connective(node, held, scope);
      case Form::equivalence: return equivalence(node, held, scope);
      case Form::relation: return data_.relation(id, scope);
      case Form::earlier: return earlier(id, held, scope);
      case Form::some:
      case Form::all: return quantifier(id, held, scope);
      case Form::previously: return previously(node, held, scope);
      case Form::since:
      case Form::once:
      case Form::historically: return since(id, held, scope);
      case Form::before: return before(id, held, scope);
      case Form::diamond:
      case Form::box: return path(id, held, scope);
      case Form::y_leq:
      case Form::l_leq: return constants(id, scope);
      case Form::end_at:
        return last(node.target.carrier,
                    node.target.variable ? scope.binding[*node.target.variable]
                                         : window_.process(node.target.carrier.index),
                    node.operands[0], scope);
      case Form::end_maximal: return end_maximal(node.operands[0], held, scope);
      case Form::next:  // These are always data modalities.
      case Form::eventually:
      case Form::later:
      case Form::always:
      case Form::until:
      case Form::after:
      case Form::concurrent:
      case Form::anywhere:
      case Form::truth:  // These need no reasons.
      case Form::falsity:
      case Form::test:
      case Form::on:
      case Form::accepts:
      case Form::path:  // These have no truth value.
      case Form::back:
      case Form::back_any:
      case Form::guard:
      case Form::prev:
      case Form::sequence:
      case Form::choice:
      case Form::star:
      case Form::repeat:
      case Form::field:
      case Form::own_field:
      case Form::expression:
      case Form::aggregate: return;
    }
  }

  void connective(const Node& node, bool held, const Scope& scope) {
    const bool one_decides = held != (node.form == Form::conjunction);
    const auto wanted = [&](NodeId operand) {
      return held != (node.form == Form::implication && operand == node.operands[0]);
    };
    std::vector<NodeId> unknown;
    for (const NodeId operand : node.operands) {
      if (!one_decides) {
        part(operand, scope, wanted(operand));
      } else if (const std::optional<bool> known = value(operand, scope); known == wanted(operand)) {
        return part(operand, scope, known);
      } else if (!known) {
        unknown.push_back(operand);
      }
    }
    if (one_decides && !node.outward) return give_up(scope);
    for (const NodeId operand : unknown)
      part(operand, scope, unknown.size() == 1 ? std::optional(wanted(operand)) : std::nullopt);
  }

  void equivalence(const Node& node, bool held, const Scope& scope) {
    std::vector<std::optional<bool>> values;
    values.reserve(node.operands.size());
    for (const NodeId operand : node.operands) values.push_back(value(operand, scope));
    if (std::ranges::count(values, std::optional<bool>()) == 1) {
      const bool others_agree = std::ranges::count(values, std::optional(false)) % 2 == 0;
      *std::ranges::find(values, std::optional<bool>()) = held == others_agree;
    }
    for (std::size_t k = 0; k < values.size(); ++k) part(node.operands[k], scope, values[k]);
  }

  /// Binds the quantifier's variable.
  Scope enter(NodeId id, const LifelineRef& member, const Scope& scope) {
    Scope inner =
        add({.kind = StepKind::member, .node = id, .carrier = member->carrier, .lifeline = member}, scope);
    inner.binding = explain::bind(scope.binding, spec_.nodes[id], member);
    return inner;
  }

  void outward_quantifier(NodeId id, bool held, const std::vector<LifelineRef>& members, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    const bool one_decides = held == (node.form == Form::some);
    std::vector<LifelineRef> possible;
    for (const LifelineRef& member : members) {
      const std::optional<bool> known =
          one_decides ? facts_.value(node.operands[0], scope.at, explain::bind(scope.binding, node, member))
                      : std::nullopt;
      if (known == held) return part(node.operands[0], enter(id, member, scope), held);
      if (!known) possible.push_back(member);
    }
    first_few(possible, scope, [&](const LifelineRef& member) {
      part(node.operands[0], enter(id, member, scope),
           !one_decides || possible.size() == 1 ? std::optional(held) : std::nullopt);
    });
  }

  void quantifier(NodeId id, bool held, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    std::vector<LifelineRef> room;
    const std::vector<LifelineRef>& members = facts_.members(node, scope.at, room);
    if (members.empty() && !node.of_traces) {
      add({.kind = StepKind::off, .carrier = node.target.carrier}, scope);
      return;
    }
    if (node.outward) return outward_quantifier(id, held, members, scope);
    const bool one_decides = held == (node.form == Form::some);
    // One member may decide, but at the end of the trace each that fails is a fault of its own.
    const std::size_t most = one_decides && !node.of_traces ? 1 : most_alike;
    std::vector<LifelineRef> shown;
    for (auto member = members.begin(); member != members.end() && shown.size() <= most && facts_.spend();
         ++member) {
      if (facts_.value(node.operands[0], scope.at, explain::bind(scope.binding, node, *member)) == held)
        shown.push_back(*member);
    }
    first_few(
        shown, scope, [&](const LifelineRef& member) { part(node.operands[0], enter(id, member, scope)); },
        most);
    const bool misses_members = node.of_traces && !facts_.has_whole_execution();
    if (one_decides ? shown.empty()
                    : shown.size() <= most && (misses_members || shown.size() < members.size()))
      give_up(scope);
  }

  /// The event's ties along the target. Says so if there is none.
  std::vector<const Tie*> ties(const spec::Target& target, const Scope& scope) {
    std::vector<const Tie*> found = facts_.ties(target, scope.at, scope.binding);
    if (found.empty()) add({.kind = StepKind::off, .carrier = target.carrier}, scope);
    return found;
  }

  Step along(StepKind kind, const Tie& tie, EventId cited = no_event, NodeId node = 0,
             bool held = false) const {
    return {kind, node, held, tie.carrier, tie.lifeline, cite(cited)};
  }

  void previously(const Node& node, bool held, const Scope& scope) {
    const auto step_back = [&](const Tie* tie) {
      if (tie->previous == no_event) {
        add(along(StepKind::first, *tie), scope);
      } else if (window_.has(tie->previous)) {
        part(node.operands[0], add(along(StepKind::previous, *tie, tie->previous), scope));
      } else {
        give_up(Found::Kind::beyond_window, scope);
      }
    };
    const std::vector<const Tie*> all = ties(node.target, scope);
    if (!held) return first_few(all, scope, step_back);
    for (const Tie* tie : all) {
      if (window_.has(tie->previous) && facts_.value(node.operands[0], tie->previous, scope.binding) == true)
        return step_back(tie);
    }
    give_up(Found::Kind::beyond_window, scope);
  }

  void since(NodeId id, bool held, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    const NodeId trigger = node.operands.back();
    const bool sought = node.form != Form::historically;
    const std::vector<const Tie*> all = ties(node.target, scope);
    if (held == sought) {
      for (const Tie* tie : all) {
        const Found found = facts_.decider(id, scope.at, *tie, scope.binding);
        if (found.is_event() && facts_.value(trigger, found.event, scope.binding) == sought)
          return reasons(trigger, sought,
                         add(along(StepKind::latest, *tie, found.event, trigger, sought), scope));
      }
      return give_up(scope);
    }
    first_few(all, scope, [&](const Tie* tie) {
      const Found found =
          node.form == Form::since ? facts_.decider(id, scope.at, *tie, scope.binding) : Found{};
      if (found.is_event()) {
        Step broken = along(StepKind::broken, *tie, found.event, node.operands[0]);
        broken.trigger = trigger;
        reasons(node.operands[0], false, add(std::move(broken), scope));
      } else if (found.is_known()) {
        add(along(StepKind::never, *tie, no_event, trigger, sought), scope);
      } else {
        give_up(found.kind, scope);
      }
    });
  }

  void earlier(NodeId id, bool held, const Scope& scope) {
    const NodeId operand = spec_.nodes[id].operands[0];
    const auto say = [&](StepKind kind, const Tie* tie, EventId cited) {
      Step step = along(kind, *tie, cited, operand, true);
      step.modality = id;
      return add(std::move(step), scope);
    };
    const std::vector<const Tie*> all = ties(spec_.nodes[id].target, scope);
    if (!held)
      return first_few(all, scope, [&](const Tie* tie) { say(StepKind::no_witness, tie, no_event); });
    for (const Tie* tie : all) {
      if (const Found found = facts_.decider(id, tie->previous, *tie, scope.binding); found.is_event())
        return reasons(operand, true, say(StepKind::witness, tie, found.event));
    }
    give_up(scope);
  }

  void before(NodeId id, bool held, const Scope& scope) {
    const NodeId operand = spec_.nodes[id].operands[0];
    if (!held) {
      Step step{
          .kind = StepKind::absent_so_far, .node = operand, .value = true, .modality = id, .at = scope.at};
      find_first_holding(facts_, step, true);
      add(std::move(step), scope);
    } else if (const Found found = facts_.witness(id, scope.at); found.is_event()) {
      reasons(
          operand, true,
          add({.kind = StepKind::earlier, .node = operand, .value = true, .cited = facts_.cite(found.event)},
              scope));
    } else {
      give_up(found.kind, scope);
    }
  }

  Step routed(StepKind kind, NodeId modality, const std::vector<EventId>& route) const {
    Step step{.kind = kind, .node = modality, .cited = facts_.cite(route.back()), .moves = route.size() - 1};
    for (std::size_t k = 1; k < step.moves; ++k) {
      if (k <= route_end || step.moves - k <= route_end) step.route.push_back(facts_.cite(route[k]));
    }
    return step;
  }

  void path(NodeId id, bool held, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    const bool succeeds = held == (node.form == Form::diamond);
    const PathSearch search = search_path(facts_, id, scope.at, scope.binding, succeeds, most_alike);
    if (search.success)
      return part(node.operands[1], add(routed(StepKind::reached, id, search.success->route), scope));
    for (const Attempt& attempt : search.failures) {
      const Scope there = add(routed(StepKind::stopped, id, attempt.route), scope);
      first_few(attempt.obstacles, there, [&](NodeId cause) { obstacle(cause, there); });
    }
    if (search.has_more_failures && !search.failures.empty()) add({StepKind::more}, scope);
    if (search.cut_short || search.beyond_window)
      give_up(search.cut_short ? Found::Kind::cut_short : Found::Kind::beyond_window, scope);
  }

  void obstacle(NodeId id, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    if (!node.is_path()) {
      part(id, scope);
    } else if (node.form == Form::back_any) {
      add({StepKind::minimal}, scope);
    } else {
      first_few(ties(node.target, scope), scope,
                [&](const Tie* tie) { add(along(StepKind::first, *tie), scope); });
    }
  }

  Found last_of(const LifelineRef& lifeline) const {
    if (!lifeline) return {};
    return {window_.has(lifeline->last) ? Found::Kind::event : Found::Kind::beyond_window, lifeline->last};
  }

  void constants(NodeId id, const Scope& scope) {
    const Node& node = spec_.nodes[id];
    const auto outer = [&](std::uint32_t process) {
      return node.of_traces ? last_of(window_.process(process)) : facts_.last_before(process, scope.at);
    };
    Found left = outer(node.precedence.first);
    if (const std::optional<std::uint32_t> second = node.precedence.second; second && left.is_event()) {
      // Y(i, j) is strict twice; L(i, j) is not strict.
      if (!node.of_traces || facts_.ties({Carrier::process(*second)}, left.event, {}).empty())
        left = facts_.last_before(*second, left.event);
    }
    for (const auto& [found, right] :
         {std::pair(left, false), std::pair(outer(node.precedence.last), true)}) {
      if (found.is_known()) {
        add({.kind = StepKind::constant, .node = id, .value = right, .cited = cite(found.event)}, scope);
      } else {
        give_up(found.kind, scope);
      }
    }
  }

  void last(Carrier carrier, const LifelineRef& lifeline, NodeId body, const Scope& scope,
            bool is_overtaken = false) {
    const Found found = last_of(lifeline);
    if (!found.is_known()) return give_up(found.kind, scope);
    const Scope there =
        add({.kind = StepKind::last, .carrier = carrier, .lifeline = lifeline, .cited = cite(found.event)},
            scope);
    if (found.is_event()) part(body, there);
    if (is_overtaken) add({StepKind::overtaken}, there);
  }

  void end_maximal(NodeId body, bool held, const Scope& scope) {
    std::vector<LifelineRef> processes;
    for (std::uint32_t p = 0; p < spec_.alphabet.processes.size(); ++p) {
      if (window_.process(p)) processes.push_back(window_.process(p));
    }
    for (const LifelineRef& process : processes) {
      const bool satisfies = window_.has(process->last) && facts_.value(body, process->last, {}) == true;
      const auto is_not_later = [&](const LifelineRef& other) {
        return facts_.precedes(process->last, other->last) == false;
      };
      if (!held) {
        last(process->carrier, process, body, scope, satisfies);
      } else if (satisfies && std::ranges::all_of(processes, is_not_later)) {
        return last(process->carrier, process, body, scope);
      }
    }
    if (held) give_up(scope);
  }

  Facts& facts_;
  const spec::Spec& spec_;
  const Window& window_;
  DataReasoner data_;
  std::set<std::pair<std::uint32_t, EventId>> opened_lets_;
};

}  // namespace

std::vector<Step> find_reasons(Facts& facts, NodeId formula, EventId at) {
  facts.begin_explanation();
  return Reasoner(facts).run(formula, at);
}

bool find_first_holding(Facts& facts, Step& step, bool can_wait) {
  const Citation* first = step.kind == StepKind::absent_so_far ? facts.first_holding(step.node) : nullptr;
  if (first == nullptr) return false;
  if (first->id == step.at) {
    step.kind = StepKind::itself;
    return true;
  }
  if (!facts.are_connected(first->id, step.at)) {
    if (can_wait) return false;
    const std::optional<EventId> connected = facts.connected_holding(step.node, step.at);
    if (const std::optional<bool> later = connected ? facts.precedes(step.at, *connected) : std::nullopt) {
      step.kind = StepKind::miss;
      step.fault = *later ? Fault::later : Fault::concurrent;
      step.cited = facts.cite(*connected);
      return true;
    }
  }
  const std::optional<bool> later = facts.precedes(step.at, first->id);
  step.kind = !later ? StepKind::not_earlier : *later ? StepKind::later : StepKind::concurrent;
  step.cited = *first;
  return true;
}

}  // namespace hearsay::explain
