// `check`, for hearsay-mpi too.
#pragma once

#include "check/job.h"
#include "cli/log_options.h"
#include "explain/explainer.h"

namespace hearsay::cli {

struct CheckOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
  bool json = false;
  bool fail_fast = false;
  bool explain = false;
  std::size_t show = 0;
  std::size_t window = explain::default_window;

  /// All but the limits.
  void declare(Command& command);
  /// How many violations of each claim are printed.
  std::uint64_t shown(bool reads_pipe) const;
};

/// Returns the exit status.
int check_logs(const CheckOptions& options);

}  // namespace hearsay::cli
