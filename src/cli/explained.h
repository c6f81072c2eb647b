// The violations of `check --explain`, each printed with its explanation.
#pragma once

#include <string>

#include "cli/violation_printer.h"
#include "explain/explainer.h"
#include "explain/wording.h"

namespace hearsay::cli {

class ExplainedReport {
 public:
  ExplainedReport(const check::Job& job, const CheckOptions& options, const LogRun& run,
                  ViolationPrinter& printer);

  /// Takes each batch in turn.
  void add(const order::Batch& batch, const BitColumns& values);
  /// Prints the explanations that wait for later events, as they stand.
  void flush() { explainer_.flush(); }
  std::string failed_finals();

 private:
  std::string text_of(const explain::Explanation& explanation);

  const check::Job& job_;
  const LogRun& run_;
  ViolationPrinter& printer_;
  bool json_;
  bool live_;
  explain::Wording wording_;
  explain::Explainer explainer_;
};

}  // namespace hearsay::cli
