#include "log/formats/reports.h"

#include "base/text.h"

namespace hearsay::log {

Error located(const BadRecord& bad, Location location) {
  return {std::move(location), bad.cause, bad.remedy};
}

BadRecord last_record_cut_off() {
  return {"the log is cut off inside its last record",
          "all before it was read; if the log is still being written, check it again when it is complete",
          true};
}

BadRecord stream_cut_short() {
  return {"the file is cut off: its compressed or encoded data ends too early",
          "all before the cut was read; copy the file again, or wait until it is complete", true};
}

BadRecord clock_without_host(std::string_view clock) {
  return {"the clock " + quote(clock) + " has no host", "put the host's name before it, or mend --pattern"};
}

BadRecord no_record(BadRecord bad) {
  bad.remedy += "; --skip-bad-lines skips lines that are no record";
  return bad;
}

Warning bad_lines_warning(const std::string& file, const OddLines& odd) {
  if (odd.is_all) {
    throw Error({file, odd.first_line}, "no line of this log is a record",
                "give the --format that the log has");
  }
  return {{file, odd.first_line},
          "skipped " + counted(odd.lines, "line") + " that could not be read as records; this is the first",
          "any event in them was not checked"};
}

Error nothing_matches(Location location) {
  return {std::move(location), "the pattern matches nothing in this log",
          "give a --pattern that fits its records; for ShiViz the default is a line `host {clock}`, then the "
          "event's line"};
}

Error no_such_execution(const std::string& file, std::size_t wanted, std::size_t executions) {
  return {
      {file},
      "there is no execution " + std::to_string(wanted) + ": the log has " + counted(executions, "execution"),
      "executions count from 1, and --delimiter separates them"};
}

Warning unmatched_warning(const std::string& file, const OddLines& odd) {
  return {{file, odd.first_line},
          "skipped " + counted(odd.lines, "line") + " that the pattern does not match; this is the first",
          "if they are events, widen --pattern"};
}

}  // namespace hearsay::log
