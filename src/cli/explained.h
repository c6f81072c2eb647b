// The violations of `check --explain`, each printed with its explanation.
#pragma once

#include <span>

#include "base/output.h"
#include "cli/log_run.h"
#include "explain/explainer.h"
#include "explain/wording.h"

namespace hearsay::cli {

class ExplainedReport {
 public:
  ExplainedReport(const check::Job& job, LogRun& run, Output& out, const Limits& limits, std::size_t window,
                  bool json);

  /// Runs over the logs, then prints the finals that fail. The visitor must call add().
  void run(const LogRun::Visitor& visit);
  /// `wants_more` is false once no violation of this or a later batch is to be printed.
  void add(const order::Batch& batch, std::span<const check::Violation> violations, bool wants_more);

 private:
  void print(const explain::Explanation& explanation);
  void flush();

  const check::Job& job_;
  LogRun& run_;
  Output& out_;
  bool json_;
  bool live_;
  explain::Wording wording_;
  explain::Explainer explainer_;
};

}  // namespace hearsay::cli
