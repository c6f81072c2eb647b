#include "translate/formula_circuit.h"

#include "automata/decompose.h"
#include "automata/factor.h"
#include "base/text.h"
#include "hearsay/error.h"
#include "translate/eliminate_states.h"

namespace hearsay::translate {
namespace {

using automata::Wire;

/// Up to this many moves in all, paths are the smaller and the more readable form.
std::size_t short_paths(const automata::Semiautomaton& automaton) {
  constexpr std::size_t moves_per_state = 12;
  return moves_per_state * automaton.states;
}

}  // namespace

Wire FormulaCircuit::both(Wire left, Wire right) {
  if (formulas_.size() > limits_.stages) refuse("subformula");
  return formulas_.both({left}, {right}).code;
}

Wire FormulaCircuit::reset(Wire set, Wire clear) {
  return formulas_.diamond(formulas_.back(move_), formulas_.since(move_, {negate(clear)}, {set})).code;
}

std::vector<Wire> FormulaCircuit::permute(const automata::GuardedAutomaton& automaton) {
  if (auto states = eliminate_states(automaton, *this, formulas_, move_, short_paths(automaton)))
    return *states;
  if (auto states = automata::factor_permutations(automaton, *this)) return *states;
  if (auto states = eliminate_states(automaton, *this, formulas_, move_, limits_.stages)) return *states;
  refuse("move");
}

std::vector<Wire> FormulaCircuit::track(const automata::GuardedAutomaton& automaton) {
  if (auto states = eliminate_states(automaton, *this, formulas_, move_, short_paths(automaton)))
    return *states;
  return automata::decompose(automaton, *this, limits_);
}

void FormulaCircuit::refuse(const std::string& what) const {
  throw Error("the formula for an automaton needs more than " + counted(limits_.stages, what),
              "split the automaton into smaller ones, or raise --max-stages; `compile` needs no formula");
}

}  // namespace hearsay::translate
