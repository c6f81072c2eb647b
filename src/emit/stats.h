// How large a cascade is: its stages by kind, and the state on each process, member and message.
#pragma once

#include <string>

#include "cascade/cascade.h"

namespace hearsay::emit {

std::string stats_text(const cascade::Cascade& cascade);
std::string stats_json(const cascade::Cascade& cascade);

}  // namespace hearsay::emit
