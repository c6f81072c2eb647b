// Seven hosts that exchange messages, and their logs in five files.
#pragma once

#include <vector>

#include "support/process.h"
#include "support/trace.h"

namespace hearsay::testing {

/// Actions `read` and `write`. Unicast messages go from .send to .recv, and others from .tell to .hear.
Trace random_host_events(unsigned seed, std::size_t events, bool lose_sends = false);

/// Writes f0.jsonl to f4.jsonl. Two of them hold two hosts, one after the other, so that their events must
/// wait. Returns each file's events, by their places in the trace.
std::vector<std::vector<std::size_t>> write_host_logs(const Scratch& scratch, const Trace& trace);

}  // namespace hearsay::testing
