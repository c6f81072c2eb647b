// Whatever a log's encoding, the formats see UTF-8 with lines that end in LF or CR LF.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "log/input/source.h"

namespace hearsay::log {

/// Converts from `encoding`, an iconv name, or else from the UTF-16 or UTF-32 that the first bytes show.
/// Drops a byte-order mark, and mends the line ends of a file that has only carriage returns.
void decode(Input& input, const std::string& encoding);

struct Recoded {
  std::string text;
  std::uint64_t first_line = 0;  ///< The first line changed, from 0.
};

/// Reads each byte that is not part of a UTF-8 character as Windows-1252. Nothing if no line has one.
std::optional<Recoded> recode_legacy_lines(std::string_view text);

}  // namespace hearsay::log
