// The loop that `check`, `label` and `view` share: read, order, run, count, and judge the fit at the end.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "check/job.h"
#include "cli/log_options.h"
#include "cli/terminal.h"
#include "run/runner.h"

namespace hearsay::cli {

enum class Ending { complete, stopped, interrupted, cut_off };

struct Verdicts {
  check::Tally tally;
  /// A final must hold in every execution. Of the events so far if the run ended early; empty if it was
  /// stopped.
  std::vector<run::FinalVerdict> finals;
  Ending ending = Ending::complete;

  /// Finals count only if the log was read to its end.
  bool violated() const;
  void add_execution(const std::vector<run::FinalVerdict>& verdicts);
};

/// Prints the warnings about a log that was read to its end. Returns whether the exit status must be 2.
bool print_log_warnings(const check::Job& job, const check::Tally& tally,
                        const log::Observations& observations, std::uint64_t more_missing_sends, bool strict);

/// Whether the log is a stream, which can be read only once and may never end.
bool is_pipe(const std::string& file);

class LogRun {
 public:
  /// Gets each batch and a column for each of Job::watched(), before they are counted.
  using Visitor = std::function<void(const order::Batch& batch, const BitColumns& values)>;

  LogRun(const check::Job& job, const SpecOptions& spec, const LogOptions& logs);

  /// Catches Ctrl-C. Throws for a log that is bad or that the spec does not see.
  const Verdicts& run(const Visitor& visit);
  /// For the visitor: end the run after this many events of the current batch.
  void stop_after(std::size_t events) { stop_after_ = events; }

  bool reads_pipe() const;
  /// Once the run has begun: the files, if there are several and each is read by itself. Else null.
  const check::FileOrder* files() const { return files_ ? &*files_ : nullptr; }
  const Verdicts& verdicts() const { return verdicts_; }
  const order::Stream& stream() const { return *stream_; }
  Progress& progress() { return progress_; }

  /// Prints the warnings, and why the run ended early. Returns whether the exit status must be 2.
  bool report_warnings();

 private:
  void read_all(const Visitor& visit);

  const check::Job& job_;
  bool strict_;
  LogOptions::Resolved logs_;
  log::Observations observations_;
  std::optional<check::FileOrder> files_;
  std::unique_ptr<order::Stream> stream_;
  run::Runner runner_;
  Verdicts verdicts_;
  Progress progress_{"event"};
  std::optional<std::size_t> stop_after_;
  std::string log_name_;
};

}  // namespace hearsay::cli
