// The groups of options that several commands share.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"
#include "logic/theory.h"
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

}  // namespace hearsay::cli
