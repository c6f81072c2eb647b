// From syntax to logic: shorthands are expanded, and variables reduced to one member at a time.
#pragma once

#include <vector>

#include "hearsay/limits.h"
#include "logic/theory.h"
#include "spec/syntax.h"

namespace hearsay::spec {

/// What lowering made of each node.
struct Meanings {
  /// `false` for a node that is no formula of one event: a path, a term, a modality under an aggregate, or a
  /// node with several free variables, a `this` of an enclosing modality, or an outward modality.
  std::vector<logic::Formula> formulas;
  /// For a node that `is_data`, and for an aggregate, its operator.
  std::vector<std::optional<std::uint32_t>> operators;
  /// For a node that is `outward`, its node in Data::outward.
  std::vector<std::optional<std::uint32_t>> outward;
};

/// A data operator is worked out only at the events where the formulas to its left leave the answer open,
/// unless all its values are wanted.
enum class Evaluation { where_needed, everywhere };

/// Throws for an automaton that is no trace language, for an operand with `this` that has the wrong shape,
/// and at a limit.
logic::Theory lower(const Spec& spec, const Limits& limits = {}, Meanings* meanings = nullptr,
                    Evaluation evaluation = Evaluation::where_needed);

}  // namespace hearsay::spec
