// What several formats have to say in the same words.
#pragma once

#include <string>

#include "base/error.h"
#include "log/fields/value.h"
#include "log/formats/format.h"

namespace hearsay::log {

Error located(const BadRecord& bad, Location location);

BadRecord last_record_cut_off();
BadRecord stream_cut_short();
BadRecord clock_without_host(std::string_view clock);

/// For a line that is no record at all, and which --skip-bad-lines would skip.
BadRecord no_record(BadRecord bad);
/// Throws Error if the file has no other lines.
Warning bad_lines_warning(const std::string& file, const OddLines& odd);

Error nothing_matches(Location location);
Error no_such_execution(const std::string& file, std::size_t wanted, std::size_t executions);
Warning unmatched_warning(const std::string& file, const OddLines& odd);

}  // namespace hearsay::log
