// The Krohn–Rhodes theorem for words: any finite automaton as a cascade of two-state resets and
// permutation automata, laid out along its holonomy decomposition.
#pragma once

#include <vector>

#include "automata/circuit.h"
#include "automata/machine.h"
#include "hearsay/limits.h"

namespace hearsay::automata {

/// Returns a wire for each state, which holds when the automaton is in that state before the step.
///
/// Each permutation automaton is a subgroup of a holonomy group acting on itself, so its states count the
/// group's order, and a group-free automaton gets none. Throws Error at a limit.
std::vector<Wire> decompose(const GuardedAutomaton& automaton, Circuit& circuit, const Limits& limits);

}  // namespace hearsay::automata
