// Splits a permutation automaton into smaller ones, for circuits that pay dearly for each state of one.
#pragma once

#include <optional>
#include <vector>

#include "automata/circuit.h"

namespace hearsay::automata {

/// What circuit.permute(automaton) means, from calls of it with fewer states or with one letter.
/// Gives nothing if the group is primitive and not cyclic, or already is a single cycle.
std::optional<std::vector<Wire>> factor_permutations(const GuardedAutomaton& automaton, Circuit& circuit);

}  // namespace hearsay::automata
