// State elimination, as Gaussian elimination. "The state after this event is v" is an unknown, and its
// equation says which state came before and which letter led from there. Paths are the coefficients.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "automata/circuit.h"
#include "logic/formulas.h"

namespace hearsay::translate {

/// For each state, a formula that holds at the events of the move's process that find the automaton in it.
/// The circuit's wires are formulas. Gives nothing if the paths, written out, pass `most_moves` in all.
std::optional<std::vector<automata::Wire>> eliminate_states(const automata::GuardedAutomaton& automaton,
                                                            automata::Circuit& circuit,
                                                            logic::Formulas& formulas, logic::Move move,
                                                            std::size_t most_moves);

}  // namespace hearsay::translate
