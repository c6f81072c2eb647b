#include "explain/automaton_runs.h"

#include <algorithm>

namespace hearsay::explain {

AutomatonRuns::AutomatonRuns(const spec::Spec& spec) : spec_(spec), runs_(spec.automata.size()) {
  for (std::size_t k = 0; k < runs_.size(); ++k) {
    for (const automata::Transition& transition : spec.automata[k].system.transitions)
      runs_[k].next[{transition.from, transition.letter}] = transition.to;
  }
  end_execution();
}

void AutomatonRuns::add(const order::Batch& batch, std::size_t event, const Window& window) {
  if (runs_.empty()) return;
  const std::vector<Action>& actions = spec_.alphabet.actions;
  const auto action =
      std::ranges::find_if(actions, [&](const Action& a) { return batch.tests.get(a.test, event); });
  if (action == actions.end()) return;
  for (Run& run : runs_) {
    if (run.stuck_at) continue;
    if (const auto taken = run.next.find({run.state, action - actions.begin()}); taken != run.next.end()) {
      run.state = taken->second;
    } else {
      run.stuck_at = {window.end() - 1, window[window.end() - 1].origin};
    }
  }
}

void AutomatonRuns::end_execution() {
  for (std::size_t k = 0; k < runs_.size(); ++k) {
    runs_[k].state = spec_.automata[k].system.start;
    runs_[k].stuck_at.reset();
  }
}

Step AutomatonRuns::rejection(spec::NodeId node) const {
  const Run& run = runs_[spec_.nodes[node].index];
  return {.kind = StepKind::rejected, .node = node, .cited = run.stuck_at, .state = run.state, .depth = 1};
}

}  // namespace hearsay::explain
