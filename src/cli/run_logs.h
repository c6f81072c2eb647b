// What `check`, `label` and `view` add to a check::LogRun: Ctrl-C, progress, and the warnings on standard
// error.
#pragma once

#include <functional>

#include "check/log_run.h"
#include "cli/log_options.h"
#include "cli/terminal.h"

namespace hearsay::cli {

check::Sources sources_of(const check::Job& job, const SpecOptions& spec, const LogOptions& logs);

/// Calls `body`, which runs the run. If the spec turns out not to fit the log, prints the warnings before it
/// throws.
void run_logs(const check::LogRun& run, Progress& progress, bool strict, const std::function<void()>& body);

/// Returns whether the exit status must be 2.
bool print_diagnostics(const check::Diagnostics& diagnostics, bool strict);

}  // namespace hearsay::cli
