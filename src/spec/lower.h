// From syntax to logic: shorthands are expanded, and variables reduced to one member at a time.
#pragma once

#include <vector>

#include "hearsay/limits.h"
#include "logic/theory.h"
#include "spec/syntax.h"

namespace hearsay::spec {

/// Throws for an automaton that is no trace language, and at a limit.
/// `meanings` gets each formula node's formula; those with several free variables, and paths, get `false`.
logic::Theory lower(const Spec& spec, const Limits& limits = {},
                    std::vector<logic::Formula>* meanings = nullptr);

}  // namespace hearsay::spec
