#pragma once

#include "cascade/cascade.h"
#include "hearsay/limits.h"

namespace hearsay::translate {

cascade::Cascade krohn_rhodes(const cascade::Cascade& cascade, const Limits& limits);

}  // namespace hearsay::translate
