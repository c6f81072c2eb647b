// What a check found.
#pragma once

#include <string>
#include <vector>

#include "check/tally.h"
#include "run/runner.h"

namespace hearsay::check {

enum class Ending { complete, stopped, interrupted, cut_off };

/// For `--each`.
struct FileTotals {
  std::string file;
  std::uint64_t events = 0;
  std::vector<std::uint64_t> violations;  ///< By claim.
  std::vector<std::uint64_t> undecided;
  std::vector<bool> finals;
};

struct Verdicts {
  Tally tally;
  /// A final must hold in every execution. Of the events so far if the run ended early; empty if it was
  /// stopped.
  std::vector<run::FinalVerdict> finals;
  Ending ending = Ending::complete;
  std::uint64_t ignored = 0;        ///< Records.
  std::vector<FileTotals> by_file;  ///< Empty unless each file is a trace of its own.
  FileTotals credited;              ///< The sum of those.

  /// Finals count only if the log was read to its end.
  bool violated() const;
  void add_execution(const std::vector<run::FinalVerdict>& verdicts);
  /// Starts `by_file`.
  void list_files(const std::vector<std::string>& files);
  /// Gives a file the counts that no file has yet, and the finals of its execution.
  void credit_file(std::size_t file, const std::vector<run::FinalVerdict>& verdicts);
};

}  // namespace hearsay::check
