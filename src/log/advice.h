// What a log seems to be, for the error that none of its records has an action.
#pragma once

#include <string>
#include <vector>

#include "log/open.h"

namespace hearsay::log {

/// A remedy, such as the --records path of a wrapper object, --columns for CSV with no header, or a likely
/// --action field. It may look at the first file again, unless that is a pipe. It throws no Error.
std::string no_action_advice(const Alphabet& alphabet, const std::vector<std::string>& files,
                             const ReadOptions& options, const Observations& observations);

}  // namespace hearsay::log
