// What several formats have to say in the same words.
#pragma once

#include <optional>
#include <string>

#include "base/error.h"
#include "log/format.h"
#include "log/value.h"

namespace hearsay::log {

Error located(const BadRecord& bad, Location location);

BadRecord last_record_cut_off();
BadRecord stream_cut_short();

Warning legacy_encoding_warning(Location location);
Warning unmatched_warning(const std::string& file, const Skipped& skipped);

/// The action that a field's value names, if any.
std::optional<std::string> action_text(const Value* value);

}  // namespace hearsay::log
