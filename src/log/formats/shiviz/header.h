// How a ShiViz log is known, and what its first two lines say.
#pragma once

#include <string_view>

namespace hearsay::log {

/// Whether the regex has the groups `host` and `clock`.
bool is_shiviz_pattern(std::string_view regex);

/// Whether the line holds what looks like the start of a vector clock.
bool holds_clock(std::string_view line);

}  // namespace hearsay::log
