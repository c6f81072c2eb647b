// hearsay-mpi: `check`, with the files shared out among MPI ranks.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "api/fingerprint.h"
#include "base/output.h"
#include "base/text.h"
#include "check/doubts.h"
#include "cli/report.h"
#include "mpi/runs.h"

namespace hearsay::mpi {
namespace {

struct Options {
  cli::SpecOptions spec;
  cli::BuildFlags build;
  cli::LogOptions logs;
  bool json = false;
  bool traffic = false;
  std::size_t show = 0;
};

check::Job prepare_job(const Options& options, World& world) {
  if (options.spec.file == "-")
    throw Error("only one rank can read standard input", "give the spec as a file");
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.distribute_automata = options.logs.files.size() + options.logs.projections.size() > 1;
  check::Job job = check::prepare(options.spec.load(), build);
  check::require_claims(job);
  const std::uint32_t fingerprint = api::fingerprint_of(job.cascade);
  world.to(0).number(fingerprint);
  world.exchange();
  for (std::uint32_t other = 0; other < world.size() && world.rank() == 0; ++other) {
    if (world.from(other).number() == fingerprint) continue;
    throw Error({options.spec.file}, fmt::format("rank {} has another spec than rank 0", other),
                "put the same spec and version of hearsay on every machine");
  }
  return job;
}

Task make_task(const Options& options, const check::Job& job) {
  Task task{job, options.logs.resolve(job.cascade.alphabet, options.spec), options.logs.engine_kind(),
            options.json,
            options.show != 0 ? options.show
            : options.json    ? UINT64_MAX
                              : cli::first_few};
  const std::vector<std::string>& files = task.logs.files;
  log::ReadOptions& read = task.logs.read;
  if (std::find(files.begin() + 1, files.end(), "-") != files.end()) {
    throw Error("only rank 0 can read standard input", "give `-` as the first log");
  }
  if (files.size() > 1 && !read.sort_by.empty() && options.logs.projections.empty()) {
    throw Error("--sort-by merges the files, which no rank can do with its own share", "use `hearsay check`");
  }
  read.keep_files_apart = true;
  // Vector clocks that name a host of another file must be refused, not taken for missing sends.
  if (files.size() > 1) read.allow_missing_sends = false;
  read.threads = std::max<std::size_t>(read.threads, 1);
  return task;
}

int report(const Options& options, const Task& task, Findings& findings,
           std::vector<run::FinalVerdict> finals, Output& out) {
  const log::Survey& survey = findings.survey;
  const cli::Verdicts verdicts{findings.tally, std::move(finals),
                               survey.cut_off ? cli::Ending::cut_off : cli::Ending::complete};
  for (const std::string& text : findings.violation_texts()) out.write(text);
  out.flush();
  const bool fails = cli::print_doubts(task.job, verdicts.tally, survey, 0, options.logs.strict);
  if (!survey.cut_off) check::require_events(task.job, verdicts.tally, task.logs.files.front());
  out.write(task.json ? cli::summary_json(task.job, verdicts)
                      : cli::summary_text(task.job, verdicts, task.show));
  out.commit();
  return fails ? cli::exit_error : verdicts.violated() ? cli::exit_violated : cli::exit_holds;
}

int check_logs(const Options& options, World& world) {
  const check::Job job = prepare_job(options, world);
  const Task task = make_task(options, job);
  Output out(world.rank() == 0 ? options.spec.output : "");
  Findings findings(task, world);
  std::vector<run::FinalVerdict> finals =
      (options.logs.projections.empty() ? run_host_logs : run_projections)(task, world, findings);
  if (world.rank() == 0) {
    const int status = report(options, task, findings, std::move(finals), out);
    if (options.traffic) {
      fmt::print(stderr, "hearsay: traffic: {} between ranks for {}, in {}\n",
                 counted(findings.bytes_sent, "byte"), counted(findings.sends, "message"),
                 counted(world.rounds(), "round"));
    }
    for (std::uint32_t other = 0; other < world.size(); ++other) world.to(other).number(status);
  }
  world.exchange();
  return static_cast<int>(world.from(0).number());
}

int check_together(const Options& options, World& world) {
  try {
    try {
      return check_logs(options, world);
    } catch (const Failure&) {
      throw;
    } catch (const Error& error) {
      world.fail(error.what());
    } catch (const std::exception& fault) {
      world.fail(Error(fmt::format("rank {}: {}", world.rank(), fault.what()), "").what());
    }
  } catch (const Failure& failure) {
    fmt::print(stderr, "{}\n", failure.what());
  }
  return cli::exit_error;
}

void declare_check(cli::Command& command, Options& options, World& world) {
  command.describe("Check logs against a spec, each rank reading its share of the files",
                   "mpirun -n 4 hearsay-mpi check spec.pdl logs/*.jsonl");
  options.spec.declare(command);
  command.flag("--json", options.json, "Print every violation, then the summary, as JSON Lines");
  command.number("--show", options.show, "Violations to print for each rule (default 5; all with --json)");
  command.flag("--traffic", options.traffic, "Report the bytes that crossed between ranks");
  options.build.declare(command);
  options.logs.declare(command);
  options.spec.declare_limits(command);
  command.run([&] { return check_together(options, world); });
}

}  // namespace
}  // namespace hearsay::mpi

int main(int argc, char** argv) {
  using namespace hearsay;
  mpi::World world(argc, argv);
  // Every rank has the same help and errors to print, and once is enough.
  if (world.rank() != 0 && (std::freopen("/dev/null", "w", stdout) == nullptr ||
                            std::freopen("/dev/null", "w", stderr) == nullptr)) {
    std::perror("hearsay-mpi: /dev/null");
  }
  mpi::Options options;
  const int status = cli::run_program(
      "hearsay-mpi", {{"check", [&](cli::Command& command) { mpi::declare_check(command, options, world); }}},
      argc, argv);
  std::fflush(stdout);  // mpirun ends all ranks as soon as one has left with a status other than 0.
  return status;
}
