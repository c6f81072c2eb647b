#include "mpi/sharing.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "api/fingerprint.h"
#include "check/vacuity.h"
#include "cli/run_logs.h"
#include "mpi/share.h"
#include "order/values.h"

namespace hearsay::mpi {
namespace {

/// Empty if an automaton cannot be distributed over the processes.
std::optional<check::Job> distributed_job(const cli::CheckOptions& options) {
  spec::Spec spec = options.spec.load();
  const bool has_automaton = !spec.automata.empty();
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.distribute_automata = true;
  try {
    return check::prepare(std::move(spec), build);
  } catch (const Error&) {
    if (!has_automaton) throw;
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

// Where rank 0 cannot see them all, the files are taken one by one, which fails if they do need joining.
bool needs_joining(const cli::LogOptions::Resolved& logs, World& world) {
  const bool joins = std::ranges::any_of(own_files(logs.files, world), [&](const std::string& file) {
    return !check::is_pipe(file) && file != "-" && log::joins_other_files(file, logs.read);
  });
  const auto is_hidden = [](const std::string& file) {
    return file != "-" && access(file.c_str(), R_OK) != 0;
  };
  return world.any(joins) && !world.any(world.rank() == 0 && std::ranges::any_of(logs.files, is_hidden));
}

}  // namespace

Sharing plan_sharing(const cli::CheckOptions& options, World& world) {
  const bool projected = !options.logs.projections.empty();
  if (options.logs.files.size() + options.logs.projections.size() <= 1) return {};
  if (options.explain) return {.obstacle = "--explain looks back over the events of all files"};
  if (options.fail_fast) return {.obstacle = "--fail-fast needs one order of all events"};
  if (!options.logs.read.sort_by.empty() && !projected) return {.obstacle = "--sort-by merges the files"};
  if (options.logs.read.in_sequence) return {.obstacle = "--in-sequence joins the files"};
  if (options.logs.read.each) return {.obstacle = "--each takes the files in turn"};
  if (options.spec.file == "-")
    throw Error("only one rank can read standard input", "give the spec as a file");

  std::optional<check::Job> job = distributed_job(options);
  require_same_spec(options.spec.file, job, world);
  if (!job) return {.obstacle = "an automaton is not over a closed alphabet, or is too large to distribute"};
  check::require_claims(*job);
  const Alphabet& alphabet = job->cascade.alphabet;
  if (!order::ValueFields(alphabet).empty()) return {.obstacle = "a rule reads values or times"};
  if (projected && !(alphabet.families.empty() && alphabet.channels.empty())) {
    return {.obstacle = "members and messages cut across projections"};
  }
  if (!projected && needs_joining(options.logs.resolve(alphabet, options.spec), world)) {
    return {.obstacle = "ShiViz and OCEL files are joined into one log"};
  }
  return {std::move(job)};
}

Task make_task(const cli::CheckOptions& options, const check::Job& job, World& world) {
  cli::LogOptions::Resolved logs = options.logs.resolve(job.cascade.alphabet, options.spec);
  if (std::find(logs.files.begin() + 1, logs.files.end(), "-") != logs.files.end()) {
    throw Error("only rank 0 can read standard input", "give `-` as the first log");
  }
  logs.read.keep_files_apart = true;
  // Vector clocks that name a host of another file must be refused, not taken for missing sends.
  if (options.logs.projections.empty()) logs.read.allow_missing_sends = false;
  logs.read.threads = std::max<std::size_t>(logs.read.threads, 1);
  const bool reads_pipe = world.any(std::ranges::any_of(own_files(logs.files, world), check::is_pipe));
  // A pipe cannot be read again after a RestartNeeded.
  const bool matches_late = reads_pipe || logs.files.front() == "-";
  return {job,          std::move(logs),           options.logs.engine_kind(),
          options.json, options.shown(reads_pipe), matches_late};
}

}  // namespace hearsay::mpi
