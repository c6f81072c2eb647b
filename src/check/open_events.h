// From a pipe, an event whose verdict is still to come cannot be read again. So its text is kept until then.
#pragma once

#include <unordered_map>
#include <vector>

#include "check/job.h"
#include "order/batch.h"
#include "run/data/machine.h"

namespace hearsay::check {

/// A violation of a rule that looks outward, found while reading a pipe.
struct LateViolation {
  run::data::LateVerdict verdict;
  std::uint32_t claim = 0;
  log::Origin origin;
};

class OpenEvents {
 public:
  explicit OpenEvents(const Limits& limits) : most_(limits.waiting) {}

  /// Takes what the machine has opened, and gives its violations their origins. `batch` starts at event
  /// `first`, and is null between batches.
  std::vector<LateViolation> update(run::data::Machine& machine,
                                    const std::vector<Job::OutwardColumn>& columns, const order::Batch* batch,
                                    run::data::EventNumber first);

 private:
  struct Open {
    std::uint32_t verdicts = 0;  ///< Still to come.
    log::Origin origin;
  };

  std::size_t most_;
  std::unordered_map<run::data::EventNumber, Open> earlier_;
  std::vector<std::uint32_t> in_batch_;  ///< Verdicts still to come, for each event.
};

}  // namespace hearsay::check
