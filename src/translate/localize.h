// The paper's main theorem (3.1) as a translation between theories.
#pragma once

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

/// An equivalent theory with no Y, L or bare `end`. What is added is local.
/// Throws unless the alphabet is closed, and past Limits::stages.
logic::Theory localize(logic::Theory theory, const Limits& limits = {});

}  // namespace hearsay::translate
