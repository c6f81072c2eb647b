// The connectives and quantifiers above outward modalities, which are judged in Kleene's logic.
#pragma once

#include "spec/lower.h"

namespace hearsay::spec {

/// Fills Meanings::outward and Data::outward, once the formulas and operators are there.
void lower_outward(const Spec& spec, const Limits& limits, logic::Formulas& formulas, Meanings& meanings);

}  // namespace hearsay::spec
