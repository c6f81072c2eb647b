#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

/// Every name in the header begins with `prefix`.
std::string c_header(const cascade::Cascade& cascade, const std::string& prefix);

}  // namespace hearsay::emit
