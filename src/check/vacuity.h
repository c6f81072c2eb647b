// No vacuous pass: what a finished check says about how well the spec and the log fit each other.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "check/verdicts.h"
#include "log/open.h"

namespace hearsay::run::data {
class Machine;
}

namespace hearsay::check {

struct Diagnostics {
  std::vector<Warning> warnings;  ///< `--strict` makes them errors.
  std::vector<Warning> advice;    ///< It does not count these.
  std::vector<std::string> notes;
  std::optional<Error> cut_off;
};

/// The readers' own warnings come first. `machine` is null if the spec has no data stage.
Diagnostics diagnose(const Job& job, const Verdicts& verdicts, const log::Observations& observations,
                     const run::data::Machine* machine = nullptr);

/// Throws if the spec has no rule, assumption or final.
void require_claims(const Job& job);

/// Throws if the log, named `log_name`, has no event, none on a lifeline, or no action though the spec names
/// some.
void require_events(const Job& job, const Tally& tally, const log::Observations& observations,
                    const std::string& log_name, const std::vector<std::string>& files,
                    const log::ReadOptions& options);

}  // namespace hearsay::check
