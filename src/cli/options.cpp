#include "cli/options.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/output.h"
#include "log/encoding.h"
#include "spec/cursor.h"
#include "spec/lower.h"
#include "spec/parse.h"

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

void refuse_overwriting(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(output, ignored) &&
      std::filesystem::equivalent(input, output, ignored)) {
    throw Error({output}, "the output would replace this input", "write to another file");
  }
}

void SpecOptions::declare(Command& command) {
  command.positional("SPEC", file, "The spec (.pdl)");
  command.text("-o,--output", "FILE", output, "Write the result here, whole or not at all");
}

void SpecOptions::declare_limits(Command& command) {
  // Parsers recurse, and this depth still fits the usual stack.
  constexpr std::size_t deepest = 2'000;
  constexpr std::size_t countable = 1'000'000'000;
  command.group("Limits");
  command.number("--max-line-bytes", limits.line_bytes, "Bytes in one record of a log", 1, countable);
  command.number("--max-file-bytes", limits.file_bytes, "Bytes in a spec, or in a log that is held whole");
  command.number("--max-nesting", limits.nesting, "Depth of a formula or a JSON value", 1, deepest);
  command.number("--max-repeat", limits.repeat, "Counts in a path's {m,n}", 1, countable);
  command.number("--max-stages", limits.stages, "Stages in a cascade", 1, countable / 10);
  command.number("--max-waiting", limits.waiting, "Events that wait for a send", 1, countable);
  command.number("--max-members", limits.members, "Members of a family that one event lies on", 1, countable);
  command.number("--max-monoid", limits.monoid, "Elements in an automaton's monoid", 1, countable);
  command.number("--max-table", limits.table, "Entries in one transition table", 1, countable);
}

spec::Spec SpecOptions::load() const {
  refuse_overwriting(file, output);
  const std::unique_ptr<log::Input> input = log::Input::open(file);
  log::decode(*input, "");
  std::string text;
  char piece[1 << 14];
  while (const std::size_t size = input->read(piece, sizeof piece)) {
    text.append(piece, size);
    // The parser refuses both; an endless device must not be read to its end first.
    if (text.size() > limits.file_bytes || std::find(piece, piece + size, '\0') != piece + size) break;
  }
  if (std::optional<log::Recoded> recoded = log::recode_legacy_lines(text)) text = std::move(recoded->text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw Error(
        {input->name(), 1 + static_cast<std::uint64_t>(std::count(text.begin(), text.begin() + zero, '\n'))},
        "this is not a text file", "give the spec first, then the logs");
  }
  return spec::parse(input->name(), std::move(text), limits);
}

logic::Theory SpecOptions::load_theory() const { return spec::lower(load(), limits); }

void SpecOptions::write(const std::string& text) const {
  Output out(output);
  out.write(text);
  out.commit();
}

void BuildFlags::declare(Command& command) {
  command.choice("--gossip", gossip, {"clocks", "bounded", "cascade"},
                 "How to answer Y and L constants (default clocks)");
  command.flag("--krohn-rhodes", krohn_rhodes, "Use only two-state reset stages and permutation stages");
}

translate::BuildOptions BuildFlags::resolve(const Limits& limits) const {
  using cascade::GossipMethod;
  return {.gossip = gossip == "cascade"   ? GossipMethod::cascade
                    : gossip == "bounded" ? GossipMethod::bounded
                                          : GossipMethod::clocks,
          .krohn_rhodes = krohn_rhodes,
          .limits = limits};
}

void LogOptions::declare(Command& command) {
  constexpr std::size_t most_threads = 256;
  command.positionals("LOG", files, "Logs, which make one trace; `-` or none for standard input");
  command.flag("--strict", strict, "Treat warnings as errors");
  command.choice("--engine", engine, {"auto", "step", "block"}, "One event at a time, or in batches");
  command.number("--threads", read.threads, "Threads that parse (default one a core)", 0, most_threads);
  command.group("Reading logs");
  command.choice("--format", read.format, {"jsonl", "csv", "word", "text", "shiviz", "std", "ocel"},
                 "Guessed from the name and content if not given");
  command.text("--action", "FIELD", read.action_field, "The field that holds the action");
  command.text("--sort-by", "FIELD", read.sort_by, "First sort stably by this number or time");
  command.choice("--date-order", read.date_order, {"dmy", "mdy"}, "How to read a date such as 01/02/2024");
  command.text("--encoding", "NAME", read.encoding, "The logs' encoding, if it cannot be detected");
  command.text("--pattern", "REGEX", read.pattern, "One event for each match; named groups are the fields");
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
  resolved.read.keep_files_apart = !projections.empty();
  if (!projections.empty() && !files.empty()) {
    throw Error({files[0]}, "this log is not a projection, but others are",
                "give every file with --projection");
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
