// The Y and L constants as local formulas (paper, Theorems 3.8 and 3.18).
// Each side of a constant is the latest of the events that a few sd-paths lead to, and Leq compares those.
#pragma once

#include <functional>

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

/// Maps a Y or L constant to a formula without constants, which it adds to the theory. The alphabet must be
/// closed, and the theory must stay where it is. The function throws past Limits::stages.
std::function<logic::Formula(logic::Formula)> constant_eliminator(logic::Theory& theory,
                                                                  const Limits& limits);

}  // namespace hearsay::translate
