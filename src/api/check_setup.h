// The arguments of a public call, turned into what a check::LogRun takes.
#pragma once

#include <deque>

#include "base/memory_file.h"
#include "check/log_run.h"
#include "hearsay/check.h"

namespace hearsay::api {

class CheckSetup {
 public:
  CheckSetup(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options,
             bool with_lets);

  check::Job job;
  check::Sources sources;  ///< Valid while this object lives.

 private:
  std::deque<MemoryFile> texts_;
};

/// The warnings of a run that has ended. With `strict`, throws where the command would exit with 2.
std::vector<Diagnostic> warnings_of(const check::LogRun& run, bool strict);

}  // namespace hearsay::api
