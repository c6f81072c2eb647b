// The two ways in which files make up a trace. Each runs one execution, and ends it in `findings`.
#pragma once

#include "mpi/findings.h"
#include "mpi/share.h"

namespace hearsay::mpi {

/// Each file has lifelines of its own, and messages pass between them.
void run_host_logs(const Task& task, World& world, Share& share, Findings& findings);

/// Each file holds one process, and a shared action stands in each participant's file. The spec has no family
/// and no channel.
void run_projections(const Task& task, World& world, Share& share, Findings& findings);

}  // namespace hearsay::mpi
