// A cascade as JSON, complete enough to run. docs/cascade.md defines the format.
#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

/// In version 1 if that can hold it, and else in version 2.
std::string cascade_json(const cascade::Cascade& cascade);

}  // namespace hearsay::emit
