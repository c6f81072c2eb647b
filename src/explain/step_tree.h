// The steps of one explanation as they are gathered, kept to a length that can be read.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "explain/facts.h"

namespace hearsay::explain {

/// Members, lifelines, witnesses or attempts shown side by side.
inline constexpr std::size_t most_alike = 3;

/// What the steps at one level of the tree speak of.
struct Scope {
  EventId at;
  Binding binding;
  std::uint32_t depth = 0;
};

class StepTree {
 public:
  explicit StepTree(Facts& facts) : facts_(facts) {}

  bool full() const { return steps_.size() > most_steps; }
  std::vector<Step> take() { return std::move(steps_); }

  /// Returns the scope of the steps under the new one.
  Scope add(Step step, const Scope& scope) {
    Scope inner{step.cited ? step.cited->id : scope.at, scope.binding, scope.depth + 1};
    if (full()) return inner;
    if (steps_.size() == most_steps) step = {StepKind::more};
    step.depth = scope.depth;
    step.at = scope.at;
    step.binding = scope.binding;
    steps_.push_back(std::move(step));
    return inner;
  }

  void give_up(Found::Kind why, const Scope& scope) {
    add({why == Found::Kind::cut_short ? StepKind::cut_short : StepKind::beyond_window}, scope);
  }

  void give_up(const Scope& scope) {
    give_up(facts_.exhausted() ? Found::Kind::cut_short : Found::Kind::beyond_window, scope);
  }

  template <class Items, class Visit>
  void first_few(const Items& items, const Scope& scope, Visit visit, std::size_t most = most_alike) {
    for (std::size_t k = 0; k < std::min(items.size(), most); ++k) visit(items[k]);
    if (items.size() > most) add({StepKind::more}, scope);
  }

 private:
  static constexpr std::size_t most_steps = 60;

  Facts& facts_;
  std::vector<Step> steps_;
};

}  // namespace hearsay::explain
