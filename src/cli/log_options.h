// The options that name logs, and say how to read and run them.
#pragma once

#include <string>
#include <vector>

#include "cli/options.h"
#include "log/open.h"
#include "order/stream.h"
#include "run/engine.h"

namespace hearsay::cli {

/// The logs, and how to read and run them.
struct LogOptions {
  std::vector<std::string> files;
  std::vector<std::string> projections;
  log::ReadOptions read;
  bool allow_missing_sends = false;
  bool strict = false;
  std::string engine = "auto";

  struct Resolved {
    std::vector<std::string> files;  ///< Never empty.
    log::ReadOptions read;
    order::OrderOptions order;
  };

  void declare(Command& command);
  /// Also refuses an output that is one of the logs.
  Resolved resolve(const Alphabet& alphabet, const SpecOptions& spec) const;
  run::EngineKind engine_kind() const {
    return engine == "step" ? run::EngineKind::step : run::EngineKind::block;
  }
};

}  // namespace hearsay::cli
