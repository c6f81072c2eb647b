// What one rank has found in its files, and how rank 0 adds up those of all.
#pragma once

#include <span>

#include "base/output.h"
#include "check/listing.h"
#include "cli/run_logs.h"
#include "mpi/data_rules.h"
#include "mpi/task.h"
#include "mpi/world.h"
#include "order/message_errors.h"
#include "report/findings.h"

namespace hearsay::mpi {

class Findings {
 public:
  Findings(const Task& task, World& world);

  /// `values` has a column for each of Job::watched().
  void add(const order::Batch& batch, const BitColumns& values, std::span<const order::Stamp> stamps);
  void hold(const check::ListingKey& key, const report::Finding& finding);
  /// Adds to the remarks of `data`. Of two warnings on one topic, that of the earlier file and line stays.
  void absorb_remarks(serial::ByteReader& in);
  /// A message whose pairing is a guess, if there is one.
  void note_guess(const std::optional<order::MessageName>& message) { order::keep_least(guess_, message); }

  // All ranks call these together, and they leave their results with rank 0.
  /// Judges the finals. A rank's runner must have zeros for the processes of others.
  void end_execution(run::Runner& runner);
  void gather_counts();
  void gather_violations();

  /// For rank 0, after gather_violations().
  void print_violations(Output& out);

  check::Verdicts verdicts;
  log::Observations observations;
  std::unique_ptr<DataRules> data;  ///< Null if the cascade has no data stage.
  std::uint64_t sends = 0;
  std::uint64_t bytes_sent = 0;  ///< Before gather_counts().

 private:
  void hold_late(std::vector<DataRules::Violation> violations);

  const Task& task_;
  World& world_;
  check::FileOrder files_;
  check::Listing listing_;
  std::uint64_t execution_ = 0;
  std::optional<order::MessageName> guess_;
};

}  // namespace hearsay::mpi
