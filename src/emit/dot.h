// A cascade for Graphviz: a box for each lifeline around its stages, and dashed arrows for inverted signals.
#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

std::string cascade_dot(const cascade::Cascade& cascade);

}  // namespace hearsay::emit
