// What the readers of one run share: the options, the plan, the survey and the worker threads.
#pragma once

#include <memory>
#include <string>

#include "log/collector.h"
#include "log/name_table.h"
#include "log/open.h"
#include "log/plan.h"
#include "log/workers.h"

namespace hearsay::log {

class Context {
 public:
  Context(const Alphabet& alphabet, ReadOptions given, std::size_t file_count, Survey& its_survey);

  /// Like all that touches the survey, only for the thread that calls the readers.
  void record(const Sightings& sightings, const Details* details);

  /// Warns once a run.
  void warn_of_legacy_encoding(Location location);
  /// Counts bytes of a log that stay in memory, and throws Error beyond the limit.
  void hold(std::size_t bytes, const std::string& file);

  const ReadOptions options;
  const Plan plan;
  const std::size_t files;
  Survey& survey;
  Workers workers;

 private:
  void warn_of_misfit(const Slot& slot, const Details& details, std::size_t event);
  void warn_of_near_action(const std::string& action);

  NameTable actions_;
  NameTable field_names_;
  std::size_t held_bytes_ = 0;
};

using SharedContext = std::shared_ptr<Context>;

}  // namespace hearsay::log
