// The causal past and future of one event within the window, worked out only as far as it is asked about.
#pragma once

#include <optional>
#include <vector>

#include "explain/facts.h"

namespace hearsay::explain {

class Cone {
 public:
  Cone(Facts& facts, EventId apex) : facts_(facts), apex_(apex) {}

  /// Whether the other event, which is in the window, is before or after the apex. Unknown once the allowance
  /// is used up.
  std::optional<bool> contains(EventId other);

 private:
  void extend_past(std::size_t distance);
  void extend_future(std::size_t distance);

  Facts& facts_;
  EventId apex_;
  // By distance from the apex.
  std::vector<bool> past_{true};
  std::vector<bool> future_{true};
  std::size_t past_known_ = 0;  ///< Beyond this distance, `past_` may still gain events.
};

}  // namespace hearsay::explain
