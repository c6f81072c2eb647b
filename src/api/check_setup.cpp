#include "api/check_setup.h"

#include <algorithm>

#include "api/compiled.h"
#include "api/document.h"

namespace hearsay::api {
namespace {

translate::BuildOptions build_options(const CheckOptions& options, bool with_lets) {
  using cascade::GossipMethod;
  return {.gossip = options.gossip == SpecOptions::Gossip::cascade   ? GossipMethod::cascade
                    : options.gossip == SpecOptions::Gossip::bounded ? GossipMethod::bounded
                                                                     : GossipMethod::clocks,
          .with_lets = with_lets,
          .limits = options.limits};
}

log::ReadOptions read_options(const CheckOptions& options) {
  log::ReadOptions read;
  read.format = options.format;
  read.action_field = options.action;
  read.sort_by = options.sort_by;
  read.patterns = options.patterns;
  read.delimiter = options.delimiter;
  read.execution = options.execution;
  read.date_order = options.date_order;
  read.time_format = options.time_format;
  read.encoding = options.encoding;
  read.threads = options.threads;
  read.limits = options.limits;
  read.keep_files_apart = !options.projections.empty();
  read.allow_missing_sends = options.allow_missing_sends;
  read.records = options.records;
  read.clock = options.clock;
  read.columns = options.columns;
  read.skip_bad_lines = options.skip_bad_lines;
  read.in_sequence = options.in_sequence;
  read.each = options.each;
  return read;
}

std::vector<std::uint32_t> projected_processes(const Alphabet& alphabet, const CheckOptions& options,
                                               std::size_t logs) {
  if (options.projections.empty()) return {};
  if (options.projections.size() != logs || options.each || options.in_sequence) {
    throw Error("the projections do not fit the logs",
                "name one process for each log, and set neither `each` nor `in_sequence`");
  }
  std::vector<std::string> names(alphabet.processes.size());
  std::ranges::transform(alphabet.processes, names.begin(), &Process::name);
  std::vector<std::uint32_t> processes;
  processes.reserve(logs);
  for (const std::string& name : options.projections)
    processes.push_back(position_of(names, name, "process"));
  return processes;
}

}  // namespace

CheckSetup::CheckSetup(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options,
                       bool with_lets)
    : job(check::prepare(parse_document(spec, options.limits), build_options(options, with_lets))) {
  if (logs.empty()) throw Error("no log is given", "give at least one; `-` is standard input");
  if (options.window == std::size_t{0}) throw Error("the window holds no event", "make it at least 1");
  sources.read = read_options(options);
  sources.lateness = options.lateness;
  sources.order.allow_missing_sends = options.allow_missing_sends;
  sources.order.limits = options.limits;
  sources.order.is_sorted = !options.sort_by.empty();
  sources.order.projections = projected_processes(job.cascade.alphabet, options, logs.size());
  for (const Document& log : logs) {
    sources.files.push_back(log.name);
    if (!log.content) continue;
    if (std::ranges::count(logs, log.name, &Document::name) > 1)
      throw Error({log.name}, "two logs have this name", "give each log in memory a name of its own");
    sources.read.copies[log.name] = texts_.emplace_back(*log.content).path();
  }
}

std::vector<Diagnostic> warnings_of(const check::LogRun& run, bool strict) {
  const check::Diagnostics found = run.diagnostics();
  std::vector<Diagnostic> warnings;
  if (const std::optional<Error>& cut = found.cut_off)
    add_warnings(warnings, {{cut->location(), cut->cause(), cut->remedy()}}, strict);
  add_warnings(warnings, found.warnings, strict);
  add_warnings(warnings, found.advice, false);
  for (const std::string& note : found.notes)
    warnings.push_back({{}, note, "", render_diagnostic("note", {}, note, "")});
  return warnings;
}

}  // namespace hearsay::api
