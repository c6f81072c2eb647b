// The distributed Krohn–Rhodes theorem (paper, Theorem 4.6): each localized stage is decomposed as an
// automaton on words, and its parts stay on its process.
#pragma once

#include "cascade/cascade.h"
#include "hearsay/limits.h"

namespace hearsay::translate {

/// An equivalent cascade whose only memory is resets, toggles and permutation tables.
/// Throws Error for a stage that is not localized, and at a limit.
cascade::Cascade krohn_rhodes(const cascade::Cascade& cascade, const Limits& limits);

}  // namespace hearsay::translate
