// What several formats have to say in the same words.
#pragma once

#include <optional>
#include <string>

#include "base/error.h"
#include "log/fields/value.h"
#include "log/formats/format.h"

namespace hearsay::log {

Error located(const BadRecord& bad, Location location);

BadRecord last_record_cut_off();
BadRecord stream_cut_short();
BadRecord clock_without_host(std::string_view clock);

Error nothing_matches(Location location);
Error no_such_execution(const std::string& file, std::size_t wanted, std::size_t executions);
Warning unmatched_warning(const std::string& file, const OddLines& odd);

/// The action that a field's value names, if any.
std::optional<std::string> action_text(const Value* value);

}  // namespace hearsay::log
