// What the readers of one run share: the options, the plan, the observations and the worker threads.
#pragma once

#include <memory>
#include <string>

#include "log/fields/name_table.h"
#include "log/fields/plan.h"
#include "log/fields/run_notes.h"
#include "log/input/workers.h"
#include "log/open.h"

namespace hearsay::log {

class Context {
 public:
  Context(const Alphabet& its_alphabet, ReadOptions given, std::size_t file_count,
          Observations& its_observations);

  /// Like all that touches the observations, only for the thread that calls the readers. The notes' near
  /// lines must have been given their files and lines.
  void record(const RunNotes& notes, const Details* details);

  /// Warns once a run.
  void warn_of_legacy_encoding(Location location);
  /// Counts bytes of a log that stay in memory, and throws Error beyond the limit.
  void hold(std::size_t bytes, const std::string& file);
  void release_held() { held_bytes_ = 0; }

  const Alphabet& alphabet;
  const ReadOptions options;
  const std::shared_ptr<const Plan> shared_plan;  ///< For details, which may outlive the readers.
  const Plan& plan;
  const std::size_t files;
  Observations& observations;
  Workers workers;

 private:
  void warn_of_misfit(const FieldPlan& slot, const Details& details, std::size_t event);
  void warn_of_oddity(const Oddity& oddity, const Details& details);
  void warn_of_near_action(const std::string& action);

  NameTable actions_;
  NameTable field_names_;
  std::size_t held_bytes_ = 0;
};

using SharedContext = std::shared_ptr<Context>;

}  // namespace hearsay::log
