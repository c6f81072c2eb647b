// The groups of options that several commands share.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"
#include "log/open.h"
#include "logic/theory.h"
#include "order/stream.h"
#include "run/engine.h"
#include "spec/syntax.h"
#include "translate/pipeline.h"

namespace hearsay::cli {

/// Throws if the two are one file.
void refuse_overwriting(const std::string& input, const std::string& output);

/// SPEC, -o and the limits. Declare it first.
struct SpecOptions {
  std::string file;
  std::string output;
  Limits limits;

  void declare(Command& command);
  /// Declare it last, so that the limits end the help.
  void declare_limits(Command& command);
  /// Also refuses an output that is the spec itself.
  spec::Spec load() const;
  logic::Theory load_theory() const;
  /// Writes the whole result of a command.
  void write(const std::string& text) const;
};

/// --gossip and --krohn-rhodes.
struct BuildFlags {
  std::string gossip;  ///< Empty if not given.
  bool krohn_rhodes = false;

  void declare(Command& command);
  translate::BuildOptions resolve(const Limits& limits) const;
};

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
