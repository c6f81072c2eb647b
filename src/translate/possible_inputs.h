// Which values a stage's inputs can take together. Inputs are seldom independent: an event has one
// action, and several inputs are made from the same few signals. Any superset would do, but each
// impossible letter makes the stage's monoid larger, and may give it a group that it does not need.
#pragma once

#include <set>
#include <vector>

#include "cascade/cascade.h"
#include "hearsay/limits.h"

namespace hearsay::translate {

class PossibleInputs {
 public:
  PossibleInputs(const cascade::Cascade& cascade, const Limits& limits);

  /// Includes every valuation that occurs at an event on the stage's carrier. Throws Error at a limit.
  std::set<std::vector<bool>> of(const cascade::Stage& stage) const;

 private:
  /// Gates under the inputs, and the wires under those that are taken to be free. Both ascending.
  struct Cone {
    std::vector<std::uint32_t> known;
    std::vector<std::uint32_t> free;
  };

  Cone cone(const cascade::Stage& stage) const;
  /// `action` is the test that holds, or the number of tests for any other action.
  bool lies_on(std::uint32_t action, std::uint32_t process) const;
  std::vector<std::uint32_t> actions_on(Carrier carrier) const;

  const cascade::Cascade& cascade_;
  const Limits& limits_;
  std::vector<bool> by_action_;          ///< For each wire, whether the action alone decides it.
  std::vector<const Action*> declared_;  ///< By test.
};

}  // namespace hearsay::translate
