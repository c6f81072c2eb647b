// Extra formulas that run beside the rules, to notice when a verdict may not mean what its author thinks.
#pragma once

#include <string>
#include <vector>

#include "logic/theory.h"
#include "spec/syntax.h"

namespace hearsay::check {

struct Probe {
  enum class Kind {
    premise,       ///< The A of a rule `A -> B`. Suspect if it never holds.
    off_lifeline,  ///< A shorthand such as `once@p` decides the rule at an event that is not on p.
    several,       ///< A shorthand on a bare family matters. Suspect at an event with several of its members.
  };
  Kind kind = Kind::premise;
  std::string rule;
  spec::NodeId node = 0;
  logic::Formula formula;
};

/// `meanings` is from spec::lower. Adds formulas to the theory.
std::vector<Probe> make_probes(const spec::Spec& spec, const std::vector<logic::Formula>& meanings,
                               logic::Theory& theory);

}  // namespace hearsay::check
