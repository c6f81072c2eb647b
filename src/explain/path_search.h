// Follows the path of a `<π> φ` or `[π] φ` back through the window, all attempts abreast and latest event
// first.
#pragma once

#include <optional>
#include <vector>

#include "explain/facts.h"

namespace hearsay::explain {

struct Attempt {
  /// From the modality's event back to where the attempt ends, both included.
  std::vector<EventId> route;
  /// What ends it: formulas with the wrong value, and `back` or `prev` moves that lead nowhere.
  std::vector<spec::NodeId> obstacles;
};

struct PathSearch {
  /// A route to an event where φ holds (for a box: fails).
  std::optional<Attempt> success;
  /// Without one: attempts that fail, latest first. Of many, those that end where no other goes on.
  std::vector<Attempt> failures;
  bool has_more_failures = false;
  bool beyond_window = false;
  bool cut_short = false;
};

/// `succeeds` is whether such a route exists, in the window or not. Keeps at most `most` failures.
PathSearch search_path(Facts& facts, spec::NodeId modality, EventId at, const Binding& binding, bool succeeds,
                       std::size_t most);

}  // namespace hearsay::explain
