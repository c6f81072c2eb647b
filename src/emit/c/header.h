// A cascade over a closed alphabet as an asynchronous automaton in C (paper, section 4.1): a state for each
// process, and for each action a function that takes only its participants' states.
#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

/// Every name in the header begins with `prefix`, which is first made an identifier. Automata must have been
/// distributed. Throws Error if the alphabet is open, or if the gossip is not finite.
std::string c_header(const cascade::Cascade& cascade, const std::string& prefix);

}  // namespace hearsay::emit
