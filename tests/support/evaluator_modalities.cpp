// The part of the evaluator that finds a modality's witnesses, by trying every event in its reach.
#include <algorithm>

#include "support/evaluator.h"

namespace hearsay::testing {
namespace {

bool is_mirror(spec::Form form) {
  using enum spec::Form;
  return form == next || form == eventually || form == later || form == always || form == until ||
         form == after;
}

}  // namespace

Evaluator::Truth Evaluator::modality(spec::NodeId id, const Place& place) {
  const spec::Node& node = spec_.nodes[id];
  Truth found = truth_of(!witnesses(id, place.event, place.binding, 1).empty());
  if (found == Truth::no && is_open(node, place)) found = Truth::undecided;
  return node.form == spec::Form::historically || node.form == spec::Form::always ? negation(found) : found;
}

Evaluator::Events Evaluator::witnesses(spec::NodeId modality, std::size_t event, const Binding& binding,
                                       std::size_t most) {
  const spec::Node& node = spec_.nodes[modality];
  const Truth wanted = truth_of(node.form != spec::Form::historically && node.form != spec::Form::always);
  Events found;
  for (const std::size_t at : in_reach(node, {event, binding})) {
    const Place there{at, binding, event, node.aggregate != logic::Aggregate::none};
    if (judge(node.operands.back(), there) == wanted && in_bound(node, event, at)) found.insert(at);
    if (found.size() == most) break;
  }
  return found;
}

std::vector<std::size_t> Evaluator::in_reach(const spec::Node& node, const Place& place) {
  using enum spec::Form;
  const std::size_t event = place.event;
  std::vector<std::size_t> found;
  if (node.form == before || node.form == after || node.form == concurrent || node.form == anywhere) {
    for (std::size_t at = 0; at < trace_.size(); ++at) {
      const spec::Form where = at == event                  ? anywhere
                               : strictly_before(at, event) ? before
                               : strictly_before(event, at) ? after
                                                            : concurrent;
      if (node.form == where || node.form == anywhere) found.push_back(at);
    }
  } else if (node.target.carrier.kind == Carrier::Kind::channel) {
    const Messages& messages = channels_[node.target.carrier.index];
    const Events& others = node.form == next ? messages.receivers[event] : messages.senders[event];
    found.assign(others.begin(), others.end());
  } else {
    for (const std::size_t lifeline : lifelines_at(node.target, event, place.binding)) {
      for (const std::size_t at : along(node, lifeline, place)) found.push_back(at);
    }
  }
  return found;
}

// The nearest event comes first.
std::vector<std::size_t> Evaluator::along(const spec::Node& node, std::size_t lifeline, const Place& place) {
  using enum spec::Form;
  const std::vector<std::size_t>& events = lifelines_[lifeline].events;
  const auto here = std::ranges::lower_bound(events, place.event);
  std::vector<std::size_t> found = is_mirror(node.form)
                                       ? std::vector(here, events.end())
                                       : std::vector(std::reverse_iterator(here + 1), events.rend());
  const bool is_step = node.form == previously || node.form == next;
  if (is_step || node.form == earlier || node.form == later) found.erase(found.begin());
  if (is_step && !found.empty()) found.resize(1);
  if (node.form == since || node.form == until) {
    const auto broken = std::ranges::find_if(
        found, [&](std::size_t at) { return !holds(node.operands[0], at, place.binding); });
    if (broken != found.end()) found.erase(broken + 1, found.end());
  }
  return found;
}

// Whether the deadline has not passed, and a longer log could still bring a witness.
bool Evaluator::is_open(const spec::Node& node, const Place& place) {
  if (!is_mirror(node.form) || !node.bound || !node.bound->most) return false;
  if (times_[place.event].value() + limit(*node.bound, *node.bound->most) < greatest_time_.value())
    return false;
  if (node.form == spec::Form::after) return true;
  if (node.target.carrier.kind == Carrier::Kind::channel)
    return channels_[node.target.carrier.index].sending.contains(place.event);
  return std::ranges::any_of(lifelines_at(node.target, place.event, place.binding), [&](std::size_t k) {
    const Lifeline& lifeline = lifelines_[k];
    if (lifeline.ended) return false;
    if (node.form == spec::Form::next) return lifeline.events.back() == place.event;
    return node.form != spec::Form::until || std::ranges::all_of(lifeline.events, [&](std::size_t at) {
             return at < place.event || holds(node.operands[0], at, place.binding);
           });
  });
}

bool Evaluator::in_bound(const spec::Node& node, std::size_t event, std::size_t witness) {
  if (!node.bound) return true;
  const Fraction& here = times_[event].value();
  const Fraction& there = times_[witness].value();
  const Fraction distance = is_mirror(node.form) ? there - here : here - there;
  return (node.bound->least.is_zero() || distance >= limit(*node.bound, node.bound->least)) &&
         (!node.bound->most || distance <= limit(*node.bound, *node.bound->most));
}

// In the unit of the time field.
Fraction Evaluator::limit(const spec::TimeBound& bound, const Decimal& written) {
  const auto [known, added] = limits_.try_emplace(&written);
  if (added) {
    const bool in_seconds = bound.unit == spec::TimeBound::Unit::seconds;
    known->second =
        *Fraction::of_number(written.text()) * Fraction(in_seconds ? spec_.time.per_second.value_or(1) : 1);
  }
  return known->second;
}

}  // namespace hearsay::testing
