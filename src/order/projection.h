// A trace from its projections, joined in one process.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/records.h"

namespace hearsay::order {

/// One reader for the whole trace, where readers[i] holds the events of processes[i]. A shared event is
/// reported at its place in the file of its first process, and has the ids of all its copies. Each value
/// is that of the first copy that has one, and only times may differ.
std::unique_ptr<log::Reader> join_projections(const Alphabet& alphabet,
                                              std::vector<std::unique_ptr<log::Reader>> readers,
                                              const std::vector<std::uint32_t>& processes);

}  // namespace hearsay::order
