// The limit on how deep a record's values may lie.
#pragma once

#include <algorithm>
#include <string>

#include "base/text.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// Throws BadRecord beyond the limit. Values are walked by recursion, so no limit may exceed the stack's.
inline void check_nesting(std::size_t depth, std::size_t limit, const char* notation) {
  constexpr std::size_t deepest_for_the_stack = 2000;
  const std::size_t deepest = std::min(limit, deepest_for_the_stack);
  if (depth <= deepest) return;
  throw BadRecord{std::string(notation) + " nests deeper than the limit of " + counted(deepest, "level"),
                  "raise --max-nesting"};
}

}  // namespace hearsay::log
