// A cascade as JSON, complete enough to run. docs/cascade.md defines the format.
#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

inline constexpr int cascade_json_version = 1;

std::string cascade_json(const cascade::Cascade& cascade);

}  // namespace hearsay::emit
