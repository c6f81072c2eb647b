// Rules about values, time and the future, on one rank. Their witnesses lie on the event's own lifelines, and
// so on its rank. The ranks share only the log's greatest time, which says whether a deadline has passed.
//
// The order in which a rank runs its events differs from run to run, so it cannot read its files twice as
// `check` does. It keeps the text of each event whose verdict is still to come.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "check/listing.h"
#include "check/log_clock.h"
#include "check/open_events.h"
#include "mpi/task.h"
#include "mpi/world.h"

namespace hearsay::mpi {

class DataRules {
 public:
  /// The key has no execution.
  struct Violation {
    check::ListingKey key;
    log::Origin origin;
  };

  /// Verdicts that come after their event are counted in `tally`. The cascade must have data stages.
  DataRules(const Task& task, const check::FileOrder& files, check::Tally& tally);

  run::data::Machine& machine() { return machine_; }
  /// Wraps the rank's readers, since the times of ignored records count too.
  void watch(std::vector<std::unique_ptr<log::Reader>>& readers);
  /// For each batch, once it has run. The violations that it made certain.
  std::vector<Violation> settle(const order::Batch& batch, std::span<const order::Stamp> stamps);
  /// All ranks call it together at the end of a trace.
  std::vector<Violation> close(World& world, bool is_cut_off);

 private:
  struct Open {
    std::uint32_t verdicts = 0;  ///< Still to come.
    check::ListingKey key;
  };

  std::vector<Violation> take_verdicts(const order::Batch* batch);

  const Task& task_;
  const check::FileOrder& files_;
  check::Tally& tally_;
  std::vector<check::Job::OutwardColumn> outward_;
  run::data::Machine machine_;
  std::optional<check::LogClock> clock_;
  check::OpenEvents texts_;
  std::unordered_map<run::data::EventNumber, Open> open_;
};

}  // namespace hearsay::mpi
