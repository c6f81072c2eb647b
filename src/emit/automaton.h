// The asynchronous transducer that a cascade denotes, written out as the joint transitions that can occur.
#pragma once

#include <string>

#include "cascade/cascade.h"
#include "hearsay/limits.h"

namespace hearsay::emit {

/// The cascade must suit cascade::denoted_transducer. Throws past limits.table.
std::string automaton_text(const cascade::Cascade& cascade, const Limits& limits);

}  // namespace hearsay::emit
