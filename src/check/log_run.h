// The loop that `check`, `label` and `view` share: read, order, run, count, and judge the fit at the end.
//
// A rule that looks outward gets its verdict after its event. Files are then read twice: the first reading
// settles the verdicts and keeps no text, and the second shows each event with all its values, in the usual
// order, for only as long as the visitor wants more. A pipe is read once, and its late violations are handed
// over as they become certain.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "check/log_clock.h"
#include "check/open_events.h"
#include "check/settled_values.h"
#include "check/sources.h"
#include "check/vacuity.h"
#include "check/verdicts.h"

namespace hearsay::check {

/// What a caller does with a run.
struct Visitor {
  enum class Wants {
    violations,       ///< From a pipe, as soon as they are certain.
    first_violation,  ///< The same, and it will call stop_after().
    all_values,       ///< Every event with its settled values, even if a pipe must be copied first.
  };

  Wants wants = Wants::violations;
  /// Gets each batch and a column for each of Job::watched(), before they are counted. Undecided is true
  /// there.
  std::function<void(const order::Batch& batch, const BitColumns& values)> on_batch;
  /// Optional: LogRun::late() has violations, though no event has come.
  std::function<void()> on_late;
  /// Optional: the events so far.
  std::function<void(std::uint64_t events)> on_progress;
  /// For how many violations of each rule LogRun::witness() is to work, at the least.
  std::uint64_t witnesses = 0;
};

class LogRun {
 public:
  /// The job must outlive it.
  LogRun(const Job& job, Sources sources);
  ~LogRun();

  /// Ends early at Ctrl-C, if that is caught. Throws for a log that is bad or that the spec does not see.
  const Verdicts& run(const Visitor& visitor);
  const Verdicts& verdicts() const { return verdicts_; }
  /// Once the run has ended, or has thrown with has_read_all().
  Diagnostics diagnostics() const;
  const log::Observations& observations() const { return observations_; }
  /// Null if the spec has no data stage.
  const run::data::Machine* machine() const { return machine_.get(); }

  bool has_read_all() const { return has_read_all_; }

  const Sources& sources() const { return sources_; }
  /// Whether results should be shown as they come.
  bool is_live() const { return is_live_; }

  // For the visitor.
  /// Ends the run after this many events of the current batch, and this many of late().
  void stop_after(std::size_t events, std::size_t late = 0) { stop_ = {events, late}; }
  /// No later batch is of interest. Counts are not affected.
  void skip_rest() { skips_rest_ = true; }
  /// The files, if there are several and each is read by itself. Else null.
  const FileOrder* files() const { return has_several_readers_ ? &file_order_ : nullptr; }
  const order::Stream& stream() const { return *stream_; }
  /// The number of the batch's first event. Events count from 0 in the order checked, across executions.
  EventNumber first_event() const { return first_event_; }
  /// Like the batch's values, and set where a value is undecided. No columns unless the log is read twice.
  const BitColumns& undecided() const { return undecided_; }
  /// From a pipe: the violations of outward rules that have just become certain, in that order.
  std::span<const LateViolation> late() const { return late_; }
  /// If the log is read twice: the other event that made an outward rule fail at this one, if one did.
  std::optional<EventNumber> witness(std::uint32_t claim, EventNumber event) const {
    return settled_.witness(claim, event);
  }

 private:
  enum class Reading { only, first, second };
  struct Stop {
    std::size_t events;
    std::size_t late;
  };
  struct Stopped {};

  void read_twice();
  void read_to_end(Reading reading);
  void open();
  void read_all();
  void take(const order::Batch& batch);
  void replay(const order::Batch& batch, const BitColumns& values);
  void settle(const order::Batch& batch, const BitColumns& values);
  void count(const order::Batch& batch, const BitColumns& values);
  void count_late(EventNumber settled_up_to = run::data::no_event);
  [[noreturn]] void stop_now();
  void hand_over_late();
  void expire();
  void end_execution();

  const Job& job_;
  Sources sources_;
  std::vector<Job::OutwardColumn> outward_;
  Decimal lateness_;
  FileOrder file_order_;
  Snapshot snapshot_;
  bool is_live_;
  const Visitor* visitor_ = nullptr;
  Reading reading_ = Reading::only;
  bool has_read_all_ = false;
  bool counts_ = true;  ///< This reading makes the verdicts.

  Verdicts verdicts_;
  log::Observations observations_;
  std::string log_name_;
  std::unique_ptr<run::data::Machine> machine_;
  SettledValues settled_;
  OpenEvents open_events_;

  // Of one reading.
  log::Observations reread_observations_;
  std::unique_ptr<run::data::Machine> reread_machine_;
  std::optional<LogClock> clock_;
  std::unique_ptr<order::Stream> stream_;
  std::optional<run::Runner> runner_;
  bool has_several_readers_ = false;
  EventNumber first_event_ = 0;
  EventNumber events_read_ = 0;  ///< By the first reading.
  std::optional<std::uint32_t> execution_file_;
  BitColumns values_;
  BitColumns undecided_;
  std::vector<LateViolation> late_;
  std::optional<Stop> stop_;
  bool skips_rest_ = false;
};

}  // namespace hearsay::check
