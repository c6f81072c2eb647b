// Checks whole logs, as `hearsay check` does: in any format, in any order that the files allow, and with its
// warnings about how the spec fits them. Any number of threads may call these at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "hearsay/document.h"
#include "hearsay/limits.h"
#include "hearsay/spec.h"
#include "hearsay/verdicts.h"

namespace hearsay {

/// Each is the flag of that name, unless it says otherwise. An empty text stands for a flag that is not
/// given.
struct CheckOptions {
  std::string format;
  std::string action;
  std::vector<std::string> sort_by;
  std::string date_order;
  std::string time_format;
  std::string encoding;
  std::vector<std::string> patterns;
  bool skip_bad_lines = false;
  std::string records;
  std::string columns;
  std::string clock;
  bool in_sequence = false;
  bool each = false;
  std::string delimiter;
  std::size_t execution = 0;
  std::vector<std::string> projections;  ///< If not empty, the process of each log.
  bool allow_missing_sends = false;
  std::string lateness;
  std::size_t threads = 0;

  SpecOptions::Gossip gossip = SpecOptions::Gossip::clocks;
  bool strict = false;  ///< The first warning is thrown as an Error.
  bool fail_fast = false;
  /// Files in which something is violated are then read a second time.
  bool explain = true;
  std::optional<std::size_t> window;
  std::uint64_t show = 5;       ///< Violations of each rule in the report's texts.
  std::uint64_t keep = 10'000;  ///< Violations of each rule in the report's list; at least `show`.
  Limits limits;
  /// Called now and then with the events so far, on the caller's thread. May throw to end the check.
  std::function<void(std::uint64_t events)> progress;
};

struct Report {
  struct Rule {
    std::string name;
    std::uint64_t violations = 0;  ///< All of them, whether kept or not.
    std::uint64_t undecided = 0;   ///< Events whose deadline lies past the end of the log.
  };
  struct Violation {
    std::string rule;
    std::string file;
    std::uint64_t line = 0;
    std::uint64_t event = 0;  ///< Among the records of its file, from 1.
    std::optional<std::string> action;
    std::string record;       ///< As the file has it.
    std::string explanation;  ///< Indented lines, safe for a terminal.
  };

  /// Whether the command would exit with 0.
  bool ok = false;
  /// False after `fail_fast` has stopped the check, or if a log is cut off inside a record.
  bool complete = false;
  std::uint64_t events = 0;
  std::uint64_t ignored = 0;
  std::vector<Rule> rules;  ///< Then each `assume` and `model`.
  std::vector<Violation> violations;
  std::vector<Final> finals;
  std::vector<Diagnostic> warnings;
  std::string text;            ///< What the command prints on standard output.
  std::string explained_text;  ///< The same with `--explain`.
};

/// Throws Error for a bad spec, log or option, and at a limit.
Report check_logs(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options = {});

/// The HTML page of `hearsay view`. Throws likewise.
std::string view_logs(const Document& spec, const std::vector<Document>& logs,
                      const CheckOptions& options = {});

}  // namespace hearsay
