// Which format a log has: the one given, else by the pattern, the file's name, and last its first lines.
#pragma once

#include <string>
#include <string_view>

#include "log/input/source.h"
#include "log/open.h"

namespace hearsay::log {

/// Throws Error if it cannot tell. From a pipe of JSON Lines it waits for one record at most.
std::string guess_format(Input& input, const ReadOptions& options);

/// Whether the regex has the groups `host` and `clock`.
bool is_shiviz_pattern(std::string_view regex);

/// Whether the line holds what looks like the start of a vector clock.
bool holds_clock(std::string_view line);

}  // namespace hearsay::log
