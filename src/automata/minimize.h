// The minimal DFA of a language, by Hopcroft's partition refinement: O(letters · n log n).
#pragma once

#include "automata/machine.h"

namespace hearsay::automata {

/// States are numbered breadth first from the start, so equal languages give equal tables.
Dfa minimize(const Dfa& dfa);

}  // namespace hearsay::automata
