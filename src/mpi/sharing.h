// Whether the files can be shared out. Some checks need one order of all events, and then rank 0 works alone.
#pragma once

#include <optional>
#include <string>

#include "cli/commands/check.h"
#include "mpi/task.h"
#include "mpi/world.h"

namespace hearsay::mpi {

struct Sharing {
  std::optional<check::Job> job;  ///< Unless rank 0 works alone.
  std::string obstacle;           ///< Why it does, unless there is just one file.
};

/// The same on every rank.
Sharing plan_sharing(const cli::CheckOptions& options, World& world);
Task make_task(const cli::CheckOptions& options, const check::Job& job, World& world);

}  // namespace hearsay::mpi
