// Formulas to stages, by induction on the formula (paper, Theorems 4.3 and 4.4).
// A path outside any star becomes a chain of reset stages. A star becomes one stage, localized if it is
// local.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "cascade/builder.h"
#include "cascade/path_system.h"
#include "logic/theory.h"
#include "logic/walk.h"

namespace hearsay::cascade {

class Compiler;

/// The translations that the compiler calls on, where it has a direct way of its own too.
struct Translations {
  /// A formula without constants for a Y or L constant. Unset: they become gossip queries.
  std::function<logic::Formula(logic::Formula)> eliminate_constant;
  /// A signal that tells, at the closing event, whether the automaton accepts. Unset: it runs on the whole
  /// log.
  std::function<Signal(Compiler&, const logic::Automaton&)> distribute_automaton;
};

class Compiler {
 public:
  /// Adds formulas to the theory as it goes.
  Compiler(logic::Theory& theory, Builder& builder, Translations translations);

  /// An event formula's value at each event, or a trace formula's at the closing event.
  Signal signal(logic::Formula formula);

  logic::Theory& theory() { return theory_; }
  Builder& builder() { return builder_; }

 private:
  Signal known(logic::Formula formula) const {
    return signals_[formula.node()].inverted_if(formula.negated());
  }
  Signal compile(logic::Formula formula);
  std::vector<Signal> data_outputs(std::uint32_t index);
  Signal last_precedence(const logic::Precedence& precedence);
  Signal through(logic::Path path, Signal goal);
  Signal derive(logic::Path path, Signal goal);
  Signal back(logic::Move move, Signal goal);
  Signal solve(logic::Path path, Signal goal);
  std::vector<Signal> add_path_stage(const std::vector<Cell>& cells);

  logic::Theory& theory_;
  logic::Formulas& formulas_;
  Builder& builder_;
  Translations translations_;
  std::vector<Signal> signals_;
  std::vector<bool> done_[2];                          ///< Nodes, and paths whose tests are compiled.
  std::unordered_map<std::uint64_t, Signal> reached_;  ///< By path and goal.
};

}  // namespace hearsay::cascade
