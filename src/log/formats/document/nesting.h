// The limit on how deep a record's values may lie.
#pragma once

#include <algorithm>
#include <string>

#include "base/text.h"
#include "hearsay/limits.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// Throws BadRecord beyond the limit.
inline void check_nesting(std::size_t depth, std::size_t limit, const char* notation) {
  const std::size_t deepest = std::min(limit, Limits::deepest_nesting);
  if (depth <= deepest) return;
  throw BadRecord{std::string(notation) + " nests deeper than the limit of " + counted(deepest, "level"),
                  "raise --max-nesting"};
}

}  // namespace hearsay::log
