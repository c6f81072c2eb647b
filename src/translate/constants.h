#pragma once

#include <functional>

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

/// Maps a Y or L constant to a formula without constants, which it adds to the theory.
std::function<logic::Formula(logic::Formula)> constant_eliminator(logic::Theory& theory,
                                                                  const Limits& limits);

}  // namespace hearsay::translate
