// From logic back to text.
#pragma once

#include <string>
#include <string_view>

#include "logic/theory.h"

namespace hearsay::spec {

/// A spec that means the same as the theory, whose alphabet must be closed. Shared and deep parts are named
/// by `let` and `path`, so the text is as small as the graph and reads back within the default nesting limit.
std::string print(const logic::Theory& theory);

/// An action as a spec writes it: bare if it can be, else in quotes.
std::string action_text(std::string_view name);

}  // namespace hearsay::spec
