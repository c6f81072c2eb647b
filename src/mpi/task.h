#pragma once

#include <cstdint>

#include "check/job.h"
#include "check/sources.h"

namespace hearsay::mpi {

/// The same on every rank.
struct Task {
  const check::Job& job;
  check::Sources logs;
  bool json = false;
  std::uint64_t show = 0;  ///< Violations to print for each claim.
  /// Match a message's ends as they happen, and not as they are read. That is slower, but right even if an id
  /// serves again.
  bool matches_late = false;
};

/// Thrown on every rank when a run must start again with `matches_late`.
struct RestartNeeded {};

}  // namespace hearsay::mpi
