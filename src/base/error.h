// Errors and warnings are values with a place, a cause and a remedy. Only the command line prints them.
#pragma once

#include <string>
#include <string_view>

#include "hearsay/error.h"

namespace hearsay {

struct Warning {
  Location location;
  std::string cause;
  std::string remedy;
};

/// "file:line:column: SEVERITY: cause", then the excerpt and the remedy on lines of their own.
std::string render_diagnostic(std::string_view severity, const Location& location, std::string_view cause,
                              std::string_view remedy);

}  // namespace hearsay
