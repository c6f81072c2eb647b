#include "logic/theory.h"

#include <fmt/core.h>

namespace hearsay::logic {

void require_finite(const std::optional<Opening>& infinite, std::string_view user) {
  if (!infinite) return;
  throw Error(infinite->location, fmt::format("{} keeps to finite rules, but {}", user, infinite->what),
              "move this rule to a spec of its own, for `check` or the library's Monitor");
}

void require_closed(const Theory& theory, std::string_view user) {
  require_finite(theory.infinite, user);
  if (!theory.opening) return;
  throw Error(theory.opening->location,
              fmt::format("{} needs a closed alphabet, but {}", user, theory.opening->what),
              "use only `process p` and `action a at p` for lifelines, and test no field");
}

}  // namespace hearsay::logic
