// Takes a formula apart, down to the parts and events that decide its value.
#pragma once

#include <vector>

#include "explain/facts.h"

namespace hearsay::explain {

/// `at` is in the window, or `no_event` for a final.
std::vector<Step> find_reasons(Facts& facts, spec::NodeId formula, EventId at);

/// Turns an `absent_so_far` step into one that cites an event, if that has been read since.
bool find_first_holding(Facts& facts, Step& step);

}  // namespace hearsay::explain
