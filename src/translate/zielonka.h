// Zielonka's theorem (paper, Theorem 4.5): an automaton as table stages, each on one process.
// With finite gossip, the result is an asynchronous automaton.
#pragma once

#include "cascade/compiler.h"

namespace hearsay::translate {

/// A signal that tells, at the closing event, whether the automaton accepts. Throws Error at a limit.
cascade::Signal distribute_automaton(cascade::Compiler& compiler, const logic::Automaton& automaton);

}  // namespace hearsay::translate
