// No vacuous pass: what a finished check says about how well the spec and the log fit each other.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "check/job.h"
#include "log/open.h"

namespace hearsay::check {

/// The readers' own warnings come first.
std::vector<Warning> find_warnings(const Job& job, const Tally& tally, const log::Observations& observations);

/// Throws if the spec has no rule, assumption or final.
void require_claims(const Job& job);

/// Throws if the log, named `log_name`, has no event or none on a lifeline.
void require_events(const Job& job, const Tally& tally, const std::string& log_name);

}  // namespace hearsay::check
