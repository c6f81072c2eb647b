// Finds the start that plain lines have in common, such as a time, a level and a thread.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace hearsay::inspect {

/// A pattern with a named group for each varying part of that start, and `message` for the rest of the line.
std::string line_pattern(std::span<const std::string_view> lines);

}  // namespace hearsay::inspect
