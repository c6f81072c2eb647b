// Takes a formula apart, down to the parts and events that decide its value.
#pragma once

#include <vector>

#include "explain/facts.h"

namespace hearsay::explain {

/// The formula is false at `at`, which is `no_event` for a final.
std::vector<Step> find_reasons(Facts& facts, spec::NodeId formula, EventId at);

/// Turns an `absent_so_far` step into one that cites an event, if that has been read since. While it
/// `can_wait`, it takes none that is unconnected to the step's event.
bool find_first_holding(Facts& facts, Step& step, bool can_wait);

}  // namespace hearsay::explain
