#include "mpi/sharing.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "api/fingerprint.h"
#include "base/text.h"
#include "check/vacuity.h"
#include "cli/run_logs.h"
#include "log/formats/guess.h"
#include "mpi/share.h"
#include "run/data/machine.h"

namespace hearsay::mpi {
namespace {

/// Empty if an automaton cannot be distributed over the processes.
std::optional<check::Job> distributed_job(const cli::CheckOptions& options) {
  spec::Spec spec = options.spec.load();
  const bool has_automaton = !spec.automata.empty();
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  if (!options.logs.read.each) build.distribute_automata = true;
  try {
    return check::prepare(std::move(spec), build);
  } catch (const Error&) {
    if (!has_automaton || options.logs.read.each) throw;
    return std::nullopt;  // Any other fault will show again.
  }
}

void require_same_spec(const std::string& file, const std::optional<check::Job>& job, World& world) {
  const std::uint32_t fingerprint = job ? api::fingerprint_of(job->cascade) : 0;
  world.to(0).word(fingerprint);
  world.exchange();
  for (std::uint32_t other = 0; other < world.size() && world.rank() == 0; ++other) {
    if (world.from(other).word() == fingerprint) continue;
    throw Error({file}, fmt::format("rank {} has another spec than rank 0", other),
                "put the same spec and version of hearsay on every machine");
  }
  world.exchange();
}

bool holds_spans(const std::string& file, const log::ReadOptions& options) {
  const log::FormatEntry* format = log::try_prepare_input(*log::Input::open(file), options);
  return format != nullptr && format->name == "spans";
}

// Where rank 0 cannot see them all, the files are taken one by one, which fails if they do need joining. Only
// a span may lack its parent with no error, so spans are never taken that way.
bool needs_joining(const cli::LogOptions::Resolved& logs, World& world) {
  bool joins = false;
  bool has_spans = logs.read.format == "spans";
  for (const std::string& file : own_files(logs.files, world)) {
    if (check::is_pipe(file) || file == "-" || !log::joins_other_files(file, logs.read)) continue;
    joins = true;
    has_spans |= holds_spans(file, logs.read);
  }
  const auto is_hidden = [](const std::string& file) {
    return file != "-" && access(file.c_str(), R_OK) != 0;
  };
  return world.any(has_spans) ||
         (world.any(joins) && !world.any(world.rank() == 0 && std::ranges::any_of(logs.files, is_hidden)));
}

/// Empty if no flag needs all events in one place.
std::string obstacle_in_flags(const cli::CheckOptions& options) {
  if (options.explain) return "--explain looks back over the events of all files";
  if (!options.junit.empty()) return "--junit explains each violation";
  if (options.fail_fast) return "--fail-fast needs one order of all events";
  if (options.logs.read.each) return "";
  if (options.logs.read.in_sequence) return "--in-sequence joins the files";
  if (!options.logs.read.sort_by.empty() && options.logs.projections.empty())
    return "--sort-by merges the files";
  return "";
}

/// Likewise for the spec, on files that make one trace.
std::string obstacle_in_spec(const cascade::Cascade& cascade, bool is_projected) {
  if (const logic::DataOperator* data = run::data::operator_across_lifelines(cascade))
    return fmt::format("`{}` in `{}` compares events of different lifelines", printable(data->text),
                       printable(data->owner));
  if (!is_projected) return "";
  if (!cascade.alphabet.families.empty() || !cascade.alphabet.channels.empty())
    return "members and messages cut across projections";
  return cascade.has_data() ? "rules about values, time or the future need the projections joined" : "";
}

}  // namespace

Sharing plan_sharing(const cli::CheckOptions& options, World& world) {
  const bool is_projected = !options.logs.projections.empty();
  if (options.logs.files.size() + options.logs.projections.size() <= 1) return {};
  if (std::string obstacle = obstacle_in_flags(options); !obstacle.empty())
    return {.obstacle = std::move(obstacle)};
  if (options.spec.file == "-")
    throw Error("only one rank can read standard input", "give the spec as a file");

  std::optional<check::Job> job = distributed_job(options);
  require_same_spec(options.spec.file, job, world);
  if (!job) return {.obstacle = "an automaton is not over a closed alphabet, or is too large to distribute"};
  check::require_claims(*job);
  if (options.logs.read.each) return {std::move(job)};
  if (std::string obstacle = obstacle_in_spec(job->cascade, is_projected); !obstacle.empty())
    return {.obstacle = std::move(obstacle)};
  if (!is_projected && needs_joining(options.logs.resolve(job->cascade.alphabet, options.spec), world))
    return {.obstacle = "files of spans, objects or vector clocks are joined into one log"};
  return {std::move(job)};
}

Task make_task(const cli::CheckOptions& options, const check::Job& job, World& world) {
  check::Sources logs = cli::sources_of(job, options.spec, options.logs);
  if (std::find(logs.files.begin() + 1, logs.files.end(), "-") != logs.files.end()) {
    throw Error("only rank 0 can read standard input", "give `-` as the first log");
  }
  logs.lateness = options.lateness;
  if (!logs.read.each) {
    logs.read.keep_files_apart = true;
    // Vector clocks that name a host of another file must be refused, not taken for missing sends.
    if (options.logs.projections.empty()) logs.read.allow_missing_sends = false;
  }
  logs.read.threads = std::max<std::size_t>(logs.read.threads, 1);
  const bool reads_pipe = world.any(std::ranges::any_of(own_files(logs.files, world), check::is_pipe));
  // A pipe cannot be read again after a RestartNeeded.
  const bool matches_late = reads_pipe || logs.files.front() == "-";
  return {job, std::move(logs), options.json, options.shown(reads_pipe), matches_late};
}

}  // namespace hearsay::mpi
