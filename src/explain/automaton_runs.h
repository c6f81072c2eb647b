// Runs each `automaton` as it is written, in the order checked, to tell where it rejects.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "explain/explanation.h"

namespace hearsay::explain {

class AutomatonRuns {
 public:
  /// The spec must outlive the runs.
  explicit AutomatonRuns(const spec::Spec& spec);

  /// The batch's event is the window's newest.
  void add(const order::Batch& batch, std::size_t event, const Window& window);
  void end_execution();
  /// The step under an `accepts` node that is false.
  Step rejection(spec::NodeId node) const;

 private:
  struct Run {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> next;  ///< By state and action.
    std::uint32_t state = 0;
    std::optional<Citation> stuck_at;
  };

  const spec::Spec& spec_;
  std::vector<Run> runs_;
};

}  // namespace hearsay::explain
