// The ways in which files make up traces. The first two run one execution, and end it in `findings`.
#pragma once

#include "mpi/findings.h"
#include "mpi/share.h"

namespace hearsay::mpi {

/// Each file has lifelines of its own, and messages pass between them.
void run_host_logs(const Task& task, World& world, Share& share, Findings& findings);

/// Each file holds one process, and a shared action stands in each participant's file. The spec has no family
/// and no channel.
void run_projections(const Task& task, World& world, Share& share, Findings& findings);

/// Each file is a trace of its own. This runs them all, and leaves their totals with rank 0.
void run_each(const Task& task, World& world, Findings& findings);

}  // namespace hearsay::mpi
