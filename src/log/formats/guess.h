// Which format a log has: the one given, else by the options, the file's name, and last its first lines.
#pragma once

#include <string>
#include <string_view>

#include "log/formats/entry.h"

namespace hearsay::log {

/// Makes the input yield what its format's reader takes. Throws Error if it cannot tell the format. From a
/// pipe of JSON Lines it waits for one record at most.
const FormatEntry& prepare_input(Input& input, const Alphabet& alphabet, const ReadOptions& options);

/// The same with no spec to go by; null if it cannot tell.
const FormatEntry* try_prepare_input(Input& input, const ReadOptions& options);

// For the formats' guesses.

/// The first line of the head that is not blank.
std::string_view first_line(const Input& input);

/// The same, after waiting for its end unless it is very long.
std::string_view whole_first_line(Input& input);

/// Whether the RE2 pattern is found in these bytes.
bool looks_like(std::string_view bytes, const std::string& regex);

}  // namespace hearsay::log
