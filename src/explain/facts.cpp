#include "explain/facts.h"

#include <algorithm>
#include <bit>
#include <set>
#include <utility>

#include "explain/witness_search.h"

namespace hearsay::explain {
namespace {

using spec::Form;
using spec::NodeId;

constexpr std::size_t steps_per_event = 16;
constexpr std::size_t steps_per_explanation = 500;
/// The allowance starts at, and never exceeds, this many steps for each event of the window.
constexpr std::size_t saved_steps_per_event = 40;
constexpr std::size_t least_saved_steps = 1'000'000;
constexpr std::size_t ties_per_step = 16;

}  // namespace

Binding bind(Binding binding, const spec::Node& quantifier, LifelineRef member) {
  binding.resize(*quantifier.target.variable + 1);
  binding.back() = std::move(member);
  return binding;
}

Facts::Facts(const spec::Spec& spec, const Window& window, const Recorder& recorder, const Readings& readings)
    : spec_(spec),
      window_(window),
      recorder_(recorder),
      readings_(readings),
      most_steps_(std::max(least_saved_steps,
                           saved_steps_per_event * std::min<std::size_t>(window.size(), UINT32_MAX))),
      allowance_(most_steps_) {
  end_execution();
}

bool Facts::note_event() {
  allowance_ = std::min(most_steps_, allowance_ + steps_per_event);
  while (!answers_.empty() && std::get<EventId>(answers_.begin()->first) < window_.begin())
    answers_.erase(answers_.begin());
  const EventId newest = window_.end() - 1;
  (links_.size() < window_.size() ? links_.emplace_back() : links_[newest % window_.size()]) = newest;
  for (const Tie& tie : window_[newest].ties) {
    if (window_.has(tie.previous)) links_[newest_connected(tie.previous) % window_.size()] = newest;
  }
  bool holds_first = false;
  for (auto& [operand, events] : holdings_) {
    if (!events.empty() && !window_.has(events.front())) events.pop_front();
    if (!recorder_.value(operand, window_[newest])) continue;
    events.push_back(newest);
    if (first_holding_.contains(operand)) continue;
    first_holding_.emplace(operand, cite(newest));
    holds_first = true;
  }
  return holds_first;
}

void Facts::end_execution() {
  is_complete_ = false;
  first_holding_.clear();
  final_members_.clear();
  for (const NodeId before : recorder_.befores()) holdings_[spec_.nodes[before].operands[0]].clear();
}

void Facts::begin_explanation() { allowance_ = std::max(allowance_, steps_per_explanation); }

bool Facts::spend_on_scan(std::size_t events) {
  scanned_ += events;
  return spend(std::exchange(scanned_, scanned_ % ties_per_step) / ties_per_step);
}

bool Facts::spend(std::size_t steps) {
  allowance_ -= std::min(allowance_, steps);
  return allowance_ != 0;
}

std::uint32_t Facts::tie_of(const Lifeline* lifeline, EventId at) {
  const std::vector<Tie>& all = window_[at].ties;
  const auto tie =
      std::ranges::find(all, lifeline, [](const Tie& t) { return t.lifeline.get(); }) - all.begin();
  spend(tie / ties_per_step);
  return tie;
}

std::optional<bool> Facts::value(NodeId id, EventId at, const Binding& binding) {
  const spec::Node& node = spec_.nodes[id];
  if (node.outward && node.form == Form::let) return value(spec_.lets[node.index].body, at, binding);
  if (node.outward && node.form == Form::relation) return std::nullopt;
  if (node.outward && node.is_data) return proven_value(*this, id, at, binding);
  if (!node.outward && node.free_variables == 0)
    return node.of_traces ? recorder_.final_value(id) : recorder_.value(id, window_[at]);
  if (!node.outward && !node.of_traces && std::has_single_bit(node.free_variables)) {
    return recorder_.value(id, window_[at], tie_of(binding[std::countr_zero(node.free_variables)].get(), at));
  }
  if (node.form == Form::end_at)
    return value(node.operands[0], binding[*node.target.variable]->last, binding);
  return node.form == Form::some || node.form == Form::all ? quantifier(node, at, binding)
                                                           : connective(node, at, binding);
}

std::optional<bool> Facts::connective(const spec::Node& node, EventId at, const Binding& binding) {
  std::size_t held = 0;
  std::size_t failed = 0;
  for (const NodeId operand : node.operands) {
    const bool premise = node.form == Form::implication && operand == node.operands[0];
    if (const std::optional<bool> known = value(operand, at, binding)) ++(*known != premise ? held : failed);
  }
  const bool disjunctive = node.form == Form::disjunction || node.form == Form::implication;
  if (disjunctive && held != 0) return true;
  if (node.form == Form::conjunction && failed != 0) return false;
  if (held + failed != node.operands.size()) return std::nullopt;
  if (node.form == Form::negation) return failed != 0;
  return node.form == Form::equivalence ? failed % 2 == 0 : !disjunctive;
}

std::optional<bool> Facts::quantifier(const spec::Node& node, EventId at, const Binding& binding) {
  const bool wanted = node.form == Form::some;
  bool complete = !node.of_traces || has_whole_execution();
  std::vector<LifelineRef> room;
  for (const LifelineRef& member : members(node, at, room)) {
    if (!spend()) return std::nullopt;
    const std::optional<bool> body = value(node.operands[0], at, explain::bind(binding, node, member));
    if (body == wanted) return wanted;
    complete &= body.has_value();
  }
  return complete ? std::optional(!wanted) : std::nullopt;
}

const std::vector<LifelineRef>& Facts::members(const spec::Node& quantifier, EventId at,
                                               std::vector<LifelineRef>& room) {
  const Carrier family = quantifier.target.carrier;
  if (!quantifier.of_traces) {
    for (const Tie* tie : ties({family}, at, {})) room.push_back(tie->lifeline);
    return room;
  }
  const auto [entry, added] = final_members_.try_emplace(family.index);
  for (EventId id = std::max(window_.begin(), window_.execution_begin()); added && id < window_.end(); ++id) {
    for (const Tie& tie : window_[id].ties) {
      if (tie.carrier == family && tie.lifeline->last == id) entry->second.push_back(tie.lifeline);
    }
  }
  return entry->second;
}

std::vector<const Tie*> Facts::ties(const spec::Target& target, EventId at, const Binding& binding) {
  std::vector<const Tie*> found;
  for (const Tie& tie : window_[at].ties) {
    if (target.variable ? tie.lifeline == binding[*target.variable] : tie.carrier == target.carrier)
      found.push_back(&tie);
  }
  spend(window_[at].ties.size() / ties_per_step);
  return found;
}

Found Facts::walk(NodeId node, EventId at, const Lifeline* lifeline,
                  const std::function<EventId(EventId, std::optional<Found>&)>& step) {
  // A later walk that joins this one meets a remembered event within this many steps.
  constexpr std::size_t spacing = 16;
  std::vector<Question> passed;
  std::optional<Found> found;
  for (std::size_t steps = 0; !found; ++steps) {
    if (!window_.has(at)) {
      found = Found{at == no_event ? Found::Kind::none : Found::Kind::beyond_window};
      break;
    }
    if (!spend()) return {Found::Kind::cut_short};
    const Question question{at, node, lifeline != nullptr ? tie_of(lifeline, at) : 0};
    if (const auto known = answers_.find(question); known != answers_.end()) {
      found = known->second;
    } else {
      if (steps % spacing == 1) passed.push_back(question);
      at = step(at, found);
    }
  }
  for (const Question& question : passed) answers_.emplace(question, *found);
  return found->is_event() && !window_.has(found->event) ? Found{Found::Kind::beyond_window} : *found;
}

Found Facts::decider(NodeId id, EventId from, const Tie& tie, const Binding& binding) {
  const spec::Node& node = spec_.nodes[id];
  return walk(id, from, tie.lifeline.get(), [&](EventId at, std::optional<Found>& found) {
    if ((!node.is_data && value(node.operands.back(), at, binding) == (node.form != Form::historically)) ||
        (node.form == Form::since && value(node.operands[0], at, binding) == false)) {
      found = Found{Found::Kind::event, at};
    }
    return window_[at].ties[tie_of(tie.lifeline.get(), at)].previous;
  });
}

// Where `before` holds, it or its operand holds one step back. So the walk never has to turn round.
Found Facts::witness(NodeId before, EventId from) {
  const NodeId operand = spec_.nodes[before].operands[0];
  return walk(before, from, nullptr, [&](EventId at, std::optional<Found>& found) {
    std::optional<EventId> next;
    for (const Tie& tie : window_[at].ties) {
      if (!window_.has(tie.previous)) continue;
      if (recorder_.value(operand, window_[tie.previous])) found = Found{Found::Kind::event, tie.previous};
      if (recorder_.value(before, window_[tie.previous])) next = std::max(next.value_or(0), tie.previous);
    }
    if (!found && !next) found = Found{Found::Kind::beyond_window};
    return next.value_or(no_event);
  });
}

const Citation* Facts::first_holding(NodeId operand) const {
  const auto entry = first_holding_.find(operand);
  return entry == first_holding_.end() ? nullptr : &entry->second;
}

std::optional<EventId> Facts::connected_holding(NodeId operand, EventId at) {
  for (const EventId event : holdings_[operand]) {
    if (!spend_on_scan(1)) break;
    if (event != at && are_connected(event, at)) return event;
  }
  return std::nullopt;
}

EventId Facts::newest_connected(EventId event) {
  const auto link = [&](EventId from) -> EventId& { return links_[from % window_.size()]; };
  while (link(event) != event) event = link(event) = link(link(event));
  return event;
}

bool Facts::are_connected(EventId one, EventId other) {
  return window_.has(one) && window_.has(other) && newest_connected(one) == newest_connected(other);
}

Found Facts::last_before(std::uint32_t process, EventId from) {
  const LifelineRef lifeline = window_.process(process);
  if (!lifeline) return {};
  for (std::set<EventId> pending{from}; !pending.empty();) {
    const EventId at = pending.extract(std::prev(pending.end())).value();
    if (at < lifeline->first) break;
    if (!window_.has(at)) return {Found::Kind::beyond_window};
    if (!spend()) return {Found::Kind::cut_short};
    for (const Tie& tie : window_[at].ties) {
      if (at != from && tie.lifeline == lifeline) return {Found::Kind::event, at};
      if (tie.previous != no_event) pending.insert(tie.previous);
    }
  }
  return {};
}

std::optional<bool> Facts::precedes(EventId earlier, EventId later) {
  if (earlier >= later) return false;
  if (!window_.has(earlier)) return std::nullopt;
  if (past_owner_ != later || later - earlier >= past_.size()) {
    // Asked again about the same event, look as far back as can be asked.
    const EventId oldest = past_owner_ == later ? window_.begin() : earlier;
    if (!spend((later - oldest) / ties_per_step)) return std::nullopt;
    past_owner_ = later;
    past_.assign(later - oldest + 1, false);
    past_[0] = true;
    for (EventId at = later; at > oldest; --at) {
      if (!past_[later - at]) continue;
      for (const Tie& tie : window_[at].ties) {
        if (tie.previous != no_event && tie.previous >= oldest) past_[later - tie.previous] = true;
      }
    }
  }
  return past_[later - earlier];
}

}  // namespace hearsay::explain
