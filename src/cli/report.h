// The text of `check`'s results, for people and as JSON Lines.
#pragma once

#include <string>

#include "base/output.h"
#include "cli/log_run.h"

namespace hearsay::cli {

/// How many violations of each claim are printed from files, unless the user says.
inline constexpr std::uint64_t first_few = 5;

/// The members that identify an event in JSON output, without braces.
std::string origin_json(const log::Origin& origin);

std::string violation_text(const check::Job& job, std::size_t claim, const log::Origin& origin);
/// `more` is further members, each with a comma before it.
std::string violation_json(const check::Job& job, std::size_t claim, const log::Origin& origin,
                           const std::string& more = "");
/// One or the other.
std::string violation_report(const check::Job& job, std::size_t claim, const log::Origin& origin, bool json);

/// Ends the output, and returns the exit status. `shown` is the most violations that were printed for one
/// claim, and `fails` is what print_log_warnings() returned.
int print_summary(const check::Job& job, const Verdicts& verdicts, bool json, std::uint64_t shown, bool fails,
                  Output& out);

}  // namespace hearsay::cli
