// A trace from its projections: each file holds one process's events, and the k-th action that some processes
// share is the same event in each of their files. An event is taken once it heads all its participants'
// files.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/records.h"

namespace hearsay::order {

/// One reader for the whole trace, where readers[i] holds the events of processes[i]. A shared event is
/// reported at its place in the file of its first process, and has the ids of all its copies.
std::unique_ptr<log::Reader> join_projections(const Alphabet& alphabet,
                                              std::vector<std::unique_ptr<log::Reader>> readers,
                                              const std::vector<std::uint32_t>& processes);

}  // namespace hearsay::order
