// The text of a check's results, for people and as JSON Lines.
#pragma once

#include <string>

#include "base/json.h"
#include "check/verdicts.h"
#include "report/findings.h"

namespace hearsay::report {

/// Adds the members that identify an event in JSON output.
JsonObject origin_json(JsonObject object, const log::Origin& origin);

/// With its explanation, if it has one.
std::string finding_text(const check::Job& job, const Finding& finding);
std::string finding_json(const check::Job& job, const Finding& finding);

/// Such as "violated at 2 events (first 1 shown)". `shown` is the most violations that were printed for one
/// claim.
std::string claim_outcome(const check::Verdicts& verdicts, std::size_t claim, std::uint64_t shown);
std::string final_outcome(const check::Job& job, const check::Verdicts& verdicts, std::size_t final);

std::string summary_text(const check::Job& job, const check::Verdicts& verdicts, std::uint64_t shown);
std::string summary_json(const check::Job& job, const check::Verdicts& verdicts);

}  // namespace hearsay::report
