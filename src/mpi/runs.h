// The two ways in which a trace lies in several files. Each runs this rank's files to their end, in step with
// the other ranks.
#pragma once

#include <vector>

#include "mpi/findings.h"

namespace hearsay::mpi {

/// Each lifeline stands in one file, and messages join them. Gathers the findings, and gives rank 0 the
/// finals.
std::vector<run::FinalVerdict> run_host_logs(const Task& task, World& world, Findings& findings);

/// Each file holds one process, and shared actions join them. Likewise.
std::vector<run::FinalVerdict> run_projections(const Task& task, World& world, Findings& findings);

}  // namespace hearsay::mpi
