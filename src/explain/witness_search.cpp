#include "explain/witness_search.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace hearsay::explain {
namespace {

using logic::Reach;

/// Of each group, the candidates that are tried as the nearest miss.
constexpr std::size_t most_misses_tried = 64;

}  // namespace

WitnessSearch::WitnessSearch(Facts& facts, spec::NodeId modality, EventId at, const Tie* tie,
                             const Binding& binding)
    : facts_(facts),
      window_(facts.window()),
      readings_(facts.readings()),
      data_(facts.recorder().operator_of(modality)),
      function_(facts.recorder().data().operators[data_]),
      at_(at),
      lifeline_(tie != nullptr ? tie->lifeline.get() : nullptr),
      member_(function_.family ? lifeline_ : nullptr),
      own_(readings_.own(data_, at, member_)),
      cone_(facts, at) {
  const spec::Node& node = facts.spec().nodes[modality];
  if (function_.reach == Reach::step) find_steps_away();
  if (node.form == spec::Form::since) interruption_ = facts.decider(modality, at, *tie, binding);
  if (node.form == spec::Form::until) interruption_ = find_later_interruption(node.operands[0], binding);
  is_cut_short_ |= interruption_.kind == Found::Kind::cut_short;
}

void WitnessSearch::find_steps_away() {
  const auto is_along = [&](const Tie& tie) {
    return tie.carrier == function_.carrier && tie.lifeline.get() == lifeline_;
  };
  if (!function_.outward) {
    std::set<EventId> senders;
    for (const Tie& tie : window_[at_].ties) {
      if (is_along(tie) && window_.has(tie.previous)) senders.insert(tie.previous);
    }
    return steps_away_.assign(senders.rbegin(), senders.rend());
  }
  const EventId end = lifeline_ != nullptr ? lifeline_->last + 1 : window_.end();
  EventId id = at_ + 1;
  is_cut_short_ = facts_.exhausted();
  for (; id < end && !is_cut_short_ && (lifeline_ == nullptr || steps_away_.empty()); ++id) {
    if (std::ranges::any_of(window_[id].ties,
                            [&](const Tie& tie) { return tie.previous == at_ && is_along(tie); }))
      steps_away_.push_back(id);
    is_cut_short_ = !facts_.spend_on_scan(1);
  }
}

Found WitnessSearch::find_later_interruption(spec::NodeId held, const Binding& binding) {
  for (EventId id = at_; id <= lifeline_->last; ++id) {
    if (!facts_.spend_on_scan(1)) return {Found::Kind::cut_short};
    if (lies_on_lifeline(id) && facts_.value(held, id, binding) == false) return {Found::Kind::event, id};
  }
  return {};
}

bool WitnessSearch::lies_on_lifeline(EventId event) const {
  return std::ranges::any_of(window_[event].ties,
                             [&](const Tie& tie) { return tie.lifeline.get() == lifeline_; });
}

std::optional<Fault> WitnessSearch::causal_misplacement(EventId candidate) {
  const std::optional<bool> is_ordered = cone_.contains(candidate);
  is_cut_short_ |= !is_ordered;
  const bool is_later = candidate > at_;
  if (is_ordered != true)
    return function_.reach == Reach::concurrent ? std::nullopt : std::optional(Fault::concurrent);
  if (function_.reach == Reach::causal && is_later == function_.outward) return std::nullopt;
  return is_later ? Fault::later : Fault::earlier;
}

std::optional<Fault> WitnessSearch::misplacement(EventId candidate) {
  switch (function_.reach) {
    case Reach::step:  // Only the events one step away are ever judged.
    case Reach::anywhere: return std::nullopt;
    case Reach::causal:
    case Reach::concurrent: return causal_misplacement(candidate);
    case Reach::lifeline: break;
  }
  if (!lies_on_lifeline(candidate) || !is_candidate(candidate)) return Fault::elsewhere;
  if (candidate != at_ && (candidate > at_) != function_.outward)
    return function_.outward ? Fault::earlier : Fault::later;
  const bool is_beyond =
      function_.outward ? candidate > interruption_.event : candidate < interruption_.event;
  return interruption_.is_event() && is_beyond ? std::optional(Fault::interrupted) : std::nullopt;
}

std::optional<Miss> WitnessSearch::outside_bound(EventId candidate) const try {
  if (!function_.bound) return std::nullopt;
  const auto& [least, most] = *function_.bound;
  const Decimal age = readings_.time(at_) - readings_.time(candidate);
  const Decimal distance = function_.outward ? -age : age;
  if (most && distance > *most) return Miss{candidate, Fault::too_far, distance - *most};
  if (!least.is_zero() && distance < least) return Miss{candidate, Fault::too_near, least - distance};
  return std::nullopt;
} catch (const Overflow&) {
  return Miss{candidate, Fault::too_far, Decimal::infinity()};
}

bool WitnessSearch::shares_key(const Reading& candidate) const {
  return own_ != nullptr && std::ranges::find_first_of(candidate.keys, own_->keys) != candidate.keys.end();
}

std::optional<Miss> WitnessSearch::judge(EventId candidate) {
  const Reading& reading =
      *readings_.candidate(data_, candidate, is_candidate(candidate) ? member_ : nullptr);
  if (!shares_key(reading)) return Miss{candidate, Fault::key};
  if (const std::optional<Fault> fault = misplacement(candidate)) return Miss{candidate, *fault};
  if (const std::optional<Miss> miss = outside_bound(candidate)) return miss;
  return readings_.meets(reading, *own_) ? std::nullopt : std::optional(Miss{candidate, Fault::comparison});
}

std::vector<CandidateGroup> WitnessSearch::keyed_groups(const Lifeline* member) const {
  std::vector<CandidateGroup> groups;
  for (std::size_t k = 0; own_ != nullptr && k < own_->keys.size(); ++k)
    groups.push_back({data_, member, own_->keys[k]});
  return groups;
}

void WitnessSearch::scan(const std::vector<CandidateGroup>& groups, bool back, bool ahead,
                         const std::function<bool(EventId)>& visit) {
  EventId oldest = at_;
  EventId newest = at_;
  const auto distance = [&](EventId event) { return event < at_ ? at_ - event : event - at_; };
  while (true) {
    std::optional<EventId> nearest;
    const auto consider = [&](std::optional<EventId> event) {
      if (event && (!nearest || distance(*event) < distance(*nearest))) nearest = event;
    };
    for (const CandidateGroup& group : groups) {
      if (back) consider(readings_.neighbour(group, oldest, false));
      if (ahead) consider(readings_.neighbour(group, newest, true));
    }
    if (!nearest) return;
    is_cut_short_ |= !facts_.spend(groups.size());
    if (is_cut_short_ || !visit(*nearest)) return;
    (*nearest < at_ ? oldest : newest) = *nearest;
  }
}

void WitnessSearch::for_each_witness(const std::function<bool(EventId, const Reading&)>& visit) {
  const auto goes_on = [&](EventId event) {
    if (!is_candidate(event) || judge(event) || is_cut_short_) return true;
    return visit(event, *readings_.candidate(data_, event, member_));
  };
  if (function_.reach == Reach::step) {
    std::ignore = std::ranges::all_of(steps_away_, goes_on);
    return;
  }
  if (function_.reflexive && !goes_on(at_)) return;
  const bool both_ways = function_.reach == Reach::concurrent || function_.reach == Reach::anywhere;
  scan(keyed_groups(member_), both_ways || !function_.outward, function_.outward, goes_on);
}

std::optional<EventId> WitnessSearch::witness() {
  std::optional<EventId> found;
  for_each_witness([&](EventId event, const Reading&) {
    found = event;
    return false;
  });
  return found;
}

// The right key counts for most, then the right place, then some causal link. With no key to tie it to the
// event, a candidate needs such a link, and with another key it needs the right place.
std::optional<Miss> WitnessSearch::nearest_miss() {
  std::optional<Miss> best;
  std::tuple<bool, bool, bool> best_rank;
  const bool has_key = !function_.keys.empty();
  const auto consider = [&](EventId event) {
    const std::optional<Miss> miss = judge(event);
    const std::optional<Fault> place = misplacement(event);
    const bool is_apart = place == Fault::elsewhere || !facts_.are_connected(event, at_);
    if (!miss || is_cut_short_ || (miss->fault == Fault::key && place) || (!has_key && place && is_apart))
      return;
    const std::tuple rank(miss->fault == Fault::key, place.has_value(), is_apart);
    if (best && best_rank <= rank) return;
    best = miss;
    best_rank = rank;
  };
  std::vector<std::vector<CandidateGroup>> tried{keyed_groups(member_)};
  if (has_key && member_ != nullptr) tried.push_back(keyed_groups(nullptr));
  if (has_key) tried.push_back({{data_, member_}});
  for (const std::vector<CandidateGroup>& groups : tried) {
    for (const bool ahead : {function_.outward, !function_.outward}) {
      std::size_t left = most_misses_tried;
      scan(groups, !ahead, ahead, [&](EventId event) {
        consider(event);
        return --left != 0 && !(best && !std::get<1>(best_rank) && !std::get<2>(best_rank));
      });
    }
    if (best) break;
  }
  return best;
}

bool WitnessSearch::is_lifeline_over() const {
  return facts_.is_complete() || (lifeline_ != nullptr && lifeline_->has_ended);
}

bool WitnessSearch::rules_out_witness() const try {
  if (is_cut_short_ || own_ == nullptr) return false;
  if (lifeline_ != nullptr && (lifeline_->has_ended || interruption_.is_event() || !steps_away_.empty()))
    return true;
  const bool looks_back = function_.reach == Reach::concurrent || function_.reach == Reach::anywhere;
  if (!facts_.is_complete() || (looks_back && !facts_.has_whole_execution())) return false;
  return !function_.bound || !function_.bound->most ||
         readings_.time(at_) + *function_.bound->most < readings_.greatest_time();
} catch (const Overflow&) {
  return false;
}

std::vector<const Tie*> searched_ties(Facts& facts, const spec::Node& modality, EventId at,
                                      const Binding& binding) {
  const bool on_lifeline = spec::modality_traits(modality.form)->has_target() &&
                           modality.target.carrier.kind != Carrier::Kind::channel;
  return on_lifeline ? facts.ties(modality.target, at, binding) : std::vector<const Tie*>{nullptr};
}

std::optional<bool> proven_value(Facts& facts, spec::NodeId modality, EventId at, const Binding& binding) {
  const spec::Node& node = facts.spec().nodes[modality];
  const bool universal = spec::modality_traits(node.form)->universal;
  bool is_ruled_out = true;
  for (const Tie* tie : searched_ties(facts, node, at, binding)) {
    WitnessSearch search(facts, modality, at, tie, binding);
    if (search.witness()) return !universal;
    is_ruled_out &= search.rules_out_witness();
  }
  return is_ruled_out ? std::optional(universal) : std::nullopt;
}

}  // namespace hearsay::explain
