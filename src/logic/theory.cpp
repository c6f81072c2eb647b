#include "logic/theory.h"

#include <fmt/core.h>

namespace hearsay::logic {

void require_closed(const Theory& theory, std::string_view user) {
  if (!theory.opening) return;
  throw Error(theory.opening->location,
              fmt::format("{} needs a closed alphabet, but {}", user, theory.opening->what),
              "use only `process p` and `action a at p` for lifelines, and test no field");
}

}  // namespace hearsay::logic
