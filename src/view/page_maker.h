// From a run over a log to its page.
#pragma once

#include <string>
#include <vector>

#include "check/log_run.h"
#include "view/excerpt.h"

namespace hearsay::view {

class PageMaker {
 public:
  /// The job must have its lets. It and the run must outlive the maker.
  PageMaker(const check::Job& job, const check::LogRun& run, PageOptions options);

  /// To be given to LogRun::run().
  check::Visitor visitor();
  /// Once the run has ended: the HTML.
  std::string finish();
  /// After finish(): what the user should know about the page.
  std::vector<std::string> notes() const;

 private:
  const check::Job& job_;
  const check::LogRun& run_;
  PageOptions options_;
  log::TimeOptions times_;
  Excerpt excerpt_;
};

}  // namespace hearsay::view
