#include "explain/path_search.h"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "base/interner.h"

namespace hearsay::explain {
namespace {

using spec::Form;
using spec::NodeId;

/// What is left of the path: `node`, of which `done` parts or rounds are behind, and then the state `next`.
/// States are made as they are met, so `{m,n}` costs nothing until it is walked.
struct State {
  NodeId node;
  std::uint32_t done;
  std::uint32_t next;
};

constexpr std::uint32_t at_goal = 0;
constexpr std::size_t no_trail = SIZE_MAX;

class Searcher {
 public:
  Searcher(Facts& facts, const spec::Node& modality, const Binding& binding)
      : facts_(facts), modality_(modality), binding_(binding) {
    state(modality.operands[1], UINT32_MAX, at_goal);
  }

  PathSearch run(EventId from, bool succeeds, std::size_t most) {
    trails_.push_back({from, no_trail});
    arrivals_[from].push_back({state(modality_.operands[0], 0, at_goal), 0});
    std::vector<Attempt> passed;
    while (!arrivals_.empty() && !result_.success && result_.failures.size() <= most) {
      visit();
      if (result_.cut_short) break;
      if (succeeds) continue;
      if (!moved_) {
        result_.failures.push_back(attempt(trail_));
      } else if (goal_missed_ && passed.size() <= most) {
        obstacles_ = {modality_.operands[1]};
        passed.push_back(attempt(*goal_missed_));
      }
    }
    // The many events that a star merely passes would bury the dead ends.
    result_.has_more_failures = result_.failures.size() + passed.size() > most;
    if (!result_.has_more_failures)
      result_.failures.insert(result_.failures.end(), passed.begin(), passed.end());
    result_.failures.resize(std::min(most, result_.failures.size()));
    std::ranges::sort(result_.failures, std::greater(), [](const Attempt& a) { return a.route.back(); });
    return std::move(result_);
  }

 private:
  struct Arrival {
    std::uint32_t state;
    std::size_t trail;
  };
  struct Trail {
    EventId event;
    std::size_t from;
  };

  std::uint32_t state(NodeId node, std::uint32_t done, std::uint32_t next) {
    return states_.intern({node, done, next});
  }

  Attempt attempt(std::size_t trail) const {
    Attempt made{{}, obstacles_};
    for (; trail != no_trail; trail = trails_[trail].from) made.route.push_back(trails_[trail].event);
    std::ranges::reverse(made.route);
    return made;
  }

  void visit() {
    auto entry = arrivals_.extract(std::prev(arrivals_.end()));
    at_ = entry.key();
    here_ = std::move(entry.mapped());
    obstacles_.clear();
    moved_ = false;
    goal_missed_.reset();
    while (!here_.empty() && !result_.success) {
      const Arrival arrival = here_.back();
      here_.pop_back();
      seen_at_.resize(states_.size(), no_event);
      if (std::exchange(seen_at_[arrival.state], at_) == at_) continue;
      result_.cut_short = !facts_.spend();
      if (result_.cut_short) return;
      trail_ = arrival.trail;
      if (arrival.state != at_goal) {
        expand(arrival.state);
      } else if (passes(modality_.operands[1], modality_.form == Form::diamond)) {
        result_.success = attempt(trail_);
      } else {
        goal_missed_ = trail_;
      }
    }
  }

  void expand(std::uint32_t current) {
    const auto [id, done, next] = states_[current];
    const spec::Node& node = facts_.spec().nodes[id];
    switch (spec::path_form(node.form)) {
      case spec::PathForm::named: return stay(state(facts_.spec().paths[node.index].body, 0, next));
      case spec::PathForm::back:
      case spec::PathForm::back_any: return move(id, next);
      case spec::PathForm::guard:
        if (passes(node.operands[0])) stay(next);
        return;
      case spec::PathForm::prev:
        return done != 0 && passes(node.operands[0]) ? stay(next) : move(id, state(id, 1, next));
      case spec::PathForm::sequence:
        return stay(state(node.operands[done], 0,
                          done + 1 < node.operands.size() ? state(id, done + 1, next) : next));
      case spec::PathForm::choice:
        for (const NodeId part : node.operands) stay(state(part, 0, next));
        return;
      case spec::PathForm::star: stay(state(node.operands[0], 0, current)); return stay(next);
      case spec::PathForm::repeat:
        if (done < node.most) stay(state(node.operands[0], 0, state(id, done + 1, next)));
        if (done >= node.least) stay(next);
        return;
    }
  }

  bool passes(NodeId test, bool wanted = true) {
    if (facts_.value(test, at_, binding_) == wanted) return true;
    obstruct(test);
    return false;
  }

  void obstruct(NodeId node) {
    if (std::ranges::count(obstacles_, node) == 0) obstacles_.push_back(node);
  }

  void stay(std::uint32_t next) { here_.push_back({next, trail_}); }

  void move(NodeId id, std::uint32_t next) {
    const spec::Node& node = facts_.spec().nodes[id];
    bool leads_on = false;
    const auto follow = [&](const Tie& tie) {
      if (tie.previous == no_event) return;
      leads_on = true;
      if (!facts_.window().has(tie.previous)) {
        result_.beyond_window = true;
        return;
      }
      facts_.spend();
      arrivals_[tie.previous].push_back({next, trails_.size()});
      trails_.push_back({tie.previous, trail_});
    };
    if (node.form == Form::back_any) {
      std::ranges::for_each(facts_.window()[at_].ties, follow);
    } else {
      for (const Tie* tie : facts_.ties(node.target, at_, binding_)) follow(*tie);
    }
    moved_ |= leads_on;
    if (!leads_on) obstruct(id);
  }

  Facts& facts_;
  const spec::Node& modality_;
  const Binding& binding_;
  Interner<State> states_;
  std::vector<EventId> seen_at_;  ///< By state.
  std::vector<Trail> trails_;
  std::map<EventId, std::vector<Arrival>> arrivals_;
  PathSearch result_;

  // Of the event being visited.
  EventId at_ = no_event;
  std::vector<Arrival> here_;
  std::size_t trail_ = 0;
  std::vector<NodeId> obstacles_;
  bool moved_ = false;
  std::optional<std::size_t> goal_missed_;
};

}  // namespace

PathSearch search_path(Facts& facts, NodeId modality, EventId at, const Binding& binding, bool succeeds,
                       std::size_t most) {
  return Searcher(facts, facts.spec().nodes[modality], binding).run(at, succeeds, most);
}

}  // namespace hearsay::explain
