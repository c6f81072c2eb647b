// Other orders of one trace.
#pragma once

#include "spec/syntax.h"
#include "support/trace.h"

namespace hearsay::testing {

/// Swaps neighbours at random wherever they share no id of a lifeline or of a unicast message, as those ids
/// may be reused. A receive may so pass its send. Returns the events' old positions.
std::vector<std::size_t> shuffle_independent(const spec::Spec& spec, Trace& trace, unsigned seed);

}  // namespace hearsay::testing
