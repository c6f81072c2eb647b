// Automata on one process as local formulas (Kleene's theorem, read backwards in time).
// A wire is a formula's code, and every memory is a Boolean combination of `previously` formulas.
//
// Eliminating states can give paths of exponential length. So an automaton whose paths come out long is
// first taken apart: into resets and groups by holonomy, and each group along its blocks.
#pragma once

#include "automata/circuit.h"
#include "hearsay/limits.h"
#include "logic/formulas.h"

namespace hearsay::translate {

class FormulaCircuit : public automata::Circuit {
 public:
  using Wire = automata::Wire;

  FormulaCircuit(logic::Formulas& formulas, std::uint32_t process, const Limits& limits)
      : formulas_(formulas), move_(logic::Move::process(process)), limits_(limits) {}

  Wire constant(bool value) override { return logic::falsity.negated_if(value).code; }
  Wire negate(Wire wire) override { return (!logic::Formula{wire}).code; }
  Wire both(Wire left, Wire right) override;
  Wire either(Wire left, Wire right) override { return negate(both(negate(left), negate(right))); }
  Wire reset(Wire set, Wire clear) override;
  std::vector<Wire> permute(const automata::GuardedAutomaton& automaton) override;

  /// For each state of any automaton, a formula that holds at the events that find it in that state.
  std::vector<Wire> track(const automata::GuardedAutomaton& automaton);

 private:
  [[noreturn]] void refuse(const std::string& what) const;

  logic::Formulas& formulas_;
  logic::Move move_;
  const Limits& limits_;
};

}  // namespace hearsay::translate
