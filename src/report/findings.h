// Chooses the violations that a check reports, and hands them over with their explanations: at once, or at
// the end from a check::Listing where the order of checking is an accident of how several files were merged.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "check/log_run.h"
#include "explain/explainer.h"

namespace hearsay::report {

/// How many violations of each claim are reported from files, unless the user says.
inline constexpr std::uint64_t first_few = 5;

struct FindingOptions {
  std::uint64_t show = first_few;  ///< For each claim.
  bool fail_fast = false;
  bool explain = false;
  std::size_t window = explain::default_window;
};

/// A violation, or with `explain` a final that fails.
struct Finding {
  std::uint32_t claim = 0;            ///< Or the final's number.
  std::optional<log::Origin> origin;  ///< None for a final.
  std::string explanation;            ///< Indented lines, safe for a terminal.
  std::string steps;                  ///< The same as a JSON list; empty with no explanation.
};

struct FindingSink {
  std::function<void(const Finding&)> add;
  /// Optional: all that is known so far has been added.
  std::function<void()> flush;
  std::function<void(std::uint64_t events)> on_progress;
};

/// Runs the check. If it throws Error, the violations before the bad record have been added.
void find_all(const check::Job& job, check::LogRun& run, const FindingOptions& options,
              const FindingSink& sink);

}  // namespace hearsay::report
