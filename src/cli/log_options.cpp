#include "cli/log_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "spec/cursor.h"

namespace hearsay::cli {
namespace {

std::uint32_t projected_process(const Alphabet& alphabet, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(alphabet.processes.size());
  for (const Process& process : alphabet.processes) names.push_back(process.name);
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw Error(fmt::format("--projection names `{}`, which is no process of the spec", name),
              spec::suggestion(name, names, "write --projection PROCESS=FILE"));
}

}  // namespace

void LogOptions::declare(Command& command) {
  constexpr std::size_t most_threads = 256;
  command.positionals("LOG", files, "Logs, which make one trace; `-` or none for standard input");
  command.flag("--strict", strict, "Treat warnings as errors");
  command.choice("--engine", engine, {"auto", "step", "block"}, "One event at a time, or in batches");
  command.number("--threads", read.threads, "Threads that parse (default one a core)", 0, most_threads);
  command.group("Reading logs");
  command.choice("--format", read.format, log::format_names(),
                 "Guessed from the name and content if not given");
  command.text("--action", "FIELD", read.action_field, "The field that holds the action");
  command.texts("--sort-by", "FIELD", read.sort_by,
                "First sort stably by this number or time; repeat for more keys");
  command.choice("--date-order", read.date_order, {"dmy", "mdy", "ymd"},
                 "How to read a date such as 01/02/2024");
  command.text("--time-format", "FORMAT", read.time_format,
               "How times are spelt, as for strptime, with %f for a fraction");
  command.text("--encoding", "NAME", read.encoding, "The logs' encoding, if it cannot be detected");
  command.texts("--pattern", "REGEX", read.patterns,
                "One event for each match; named groups are the fields; may be repeated");
  command.flag("--skip-bad-lines", read.skip_bad_lines, "Skip lines that are no record, and count them");
  command.text("--records", "PATH", read.records, "The JSON list that holds the records, as in hits.hits");
  command.text("--columns", "A,B,C", read.columns, "Names the columns of CSV that has no header");
  command.text("--clock", "FIELD", read.clock, "The field that holds a vector clock over .host");
  command.flag("--in-sequence", read.in_sequence,
               "The files are one, in the order given, as rotated logs are");
  command.flag("--each", read.each, "Each file is a trace of its own");
  command.text("--delimiter", "REGEX", read.delimiter, "Splits a log into executions");
  command.number("--execution", read.execution, "Check only this execution, from 1");
  command.texts("--projection", "PROCESS=FILE", projections,
                "A log of one process's events; repeat for each");
  command.flag("--allow-missing-sends", allow_missing_sends, "Ignore a receive whose message was never sent");
}

LogOptions::Resolved LogOptions::resolve(const Alphabet& alphabet, const SpecOptions& spec) const {
  Resolved resolved{files, read, {.allow_missing_sends = allow_missing_sends, .limits = spec.limits}};
  resolved.read.limits = spec.limits;
  resolved.read.allow_missing_sends = allow_missing_sends;
  resolved.order.is_sorted = !read.sort_by.empty();
  resolved.read.keep_files_apart = !projections.empty();
  if (!projections.empty() && !files.empty()) {
    throw Error({files[0]}, "this log is not a projection, but others are",
                "give every file with --projection");
  }
  if (!projections.empty() && (read.each || read.in_sequence)) {
    throw Error(fmt::format("{} does not go with --projection", read.each ? "--each" : "--in-sequence"),
                "projections are parts of one trace, each in one file");
  }
  for (const std::string& projection : projections) {
    const std::size_t equals = projection.find('=');
    if (equals == std::string::npos) {
      throw Error(fmt::format("--projection {} names no process", projection),
                  "write --projection PROCESS=FILE");
    }
    resolved.order.projections.push_back(projected_process(alphabet, projection.substr(0, equals)));
    resolved.files.push_back(projection.substr(equals + 1));
  }
  if (resolved.files.empty()) resolved.files.emplace_back("-");
  for (const std::string& file : resolved.files) refuse_overwriting(file, spec.output);
  return resolved;
}

}  // namespace hearsay::cli
