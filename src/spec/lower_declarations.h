// The parts of lowering that are not formulas: lifelines' conditions and automata.
#pragma once

#include <vector>

#include "hearsay/limits.h"
#include "logic/theory.h"
#include "spec/syntax.h"

namespace hearsay::spec {

/// Gives the theory's processes, families and channels their conditions.
void lower_conditions(const Spec& spec, const std::vector<logic::Formula>& meanings, logic::Theory& theory);

/// The minimal DFA. Throws unless its language is closed under swapping independent actions.
logic::Automaton lower_automaton(const Spec& spec, const Machine& machine, const Limits& limits);

}  // namespace hearsay::spec
