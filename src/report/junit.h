// A check's results in the JUnit XML that CI services show: a test case for each rule, assumption and final.
#pragma once

#include <string>
#include <vector>

#include "check/vacuity.h"
#include "check/verdicts.h"
#include "report/findings.h"

namespace hearsay::report {

class JunitReport {
 public:
  /// The job must outlive it.
  explicit JunitReport(const check::Job& job) : job_(job), texts_(job.claims() + job.cascade.finals.size()) {}

  void add(const Finding& finding);
  /// `error` is why the check could not be trusted, if it could not. It becomes a test case of its own.
  std::string xml(const check::Verdicts& verdicts, const check::Diagnostics& diagnostics,
                  const std::string& error) const;

 private:
  const check::Job& job_;
  std::vector<std::string> texts_;  ///< By claim, then by final.
};

}  // namespace hearsay::report
