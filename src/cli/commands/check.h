// `check`, for hearsay-mpi too.
#pragma once

#include <optional>

#include "base/output.h"
#include "cli/log_options.h"
#include "report/findings.h"

namespace hearsay::cli {

struct CheckOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
  bool json = false;
  bool fail_fast = false;
  bool explain = false;
  std::optional<std::size_t> show;
  std::size_t window = explain::default_window;
  std::string junit;
  std::string lateness;

  /// All but the limits.
  void declare(Command& command);
  /// How many violations of each claim are printed.
  std::uint64_t shown(bool reads_pipe) const;
};

/// Returns the exit status.
int check_logs(const CheckOptions& options);

/// Ends the output, and returns the exit status. `fails` is what print_diagnostics() returned.
int print_summary(const check::Job& job, const check::Verdicts& verdicts, bool json, std::uint64_t shown,
                  bool fails, Output& out);

}  // namespace hearsay::cli
