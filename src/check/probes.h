// Extra formulas that run beside the rules, to notice when a verdict may not mean what its author thinks.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "logic/theory.h"
#include "spec/lower.h"

namespace hearsay::check {

struct Probe {
  enum class Kind {
    premise,       ///< The A of a rule `A -> B`. Suspect if it never holds.
    off_lifeline,  ///< A shorthand such as `once@p` decides the rule at an event that is not on p.
    several,       ///< A shorthand on a bare family matters. Suspect at an event with several of its members.
    matters,     ///< A part decides the rule. It comes just before one of the next two, and is never suspect
                 ///< itself.
    has_member,  ///< An `all` decides the rule at an event that has a member. Suspect if it never does.
    other_witness,    ///< A `once` with `this` decides it, and the event is not its own witness. Likewise.
    outward_witness,  ///< The same for `eventually` and `anywhere`, which their operator counts. Never holds.
  };
  Kind kind = Kind::premise;
  std::string rule;
  spec::NodeId node = 0;
  logic::Formula formula;
  std::uint32_t data_operator = 0;  ///< For `outward_witness`.

  /// Of the others it only matters whether they ever held.
  bool is_counted() const { return kind == Kind::off_lifeline || kind == Kind::several; }
};

/// `meanings` is from spec::lower. Adds formulas to the theory.
std::vector<Probe> make_probes(const spec::Spec& spec, const spec::Meanings& meanings, logic::Theory& theory);

/// Rules that may not mean what they seem to, whatever the log.
std::vector<Warning> advise(const spec::Spec& spec, const spec::Meanings& meanings,
                            const logic::Formulas& formulas);

}  // namespace hearsay::check
