// hearsay-mpi: `check`, with the files shared out among MPI ranks.
#include <fmt/core.h>

#include <cstdio>

#include "base/text.h"
#include "check/vacuity.h"
#include "cli/run_logs.h"
#include "mpi/runs.h"
#include "mpi/sharing.h"

namespace hearsay::mpi {
namespace {

struct Options {
  cli::CheckOptions check;
  bool traffic = false;
};

void print_traffic(std::uint64_t bytes, std::uint64_t messages, const World& world) {
  fmt::print(stderr, "hearsay: traffic: {} between ranks for {}, in {}\n", counted(bytes, "byte"),
             counted(messages, "message"), counted(world.rounds(), "round"));
}

int check_alone(const Options& options, const std::string& obstacle, const World& world) {
  if (!obstacle.empty() && world.size() > 1) cli::print_note("rank 0 reads every file, since " + obstacle);
  const int status = cli::check_logs(options.check);
  if (options.traffic) print_traffic(0, 0, world);
  return status;
}

void run_executions(const Task& task, World& world, Findings& findings) {
  if (task.logs.read.each) return run_each(task, world, findings);
  Share share(task, world, findings);
  do {
    (task.logs.order.projections.empty() ? run_host_logs : run_projections)(task, world, share, findings);
  } while (world.any(share.begin_next_execution()));
}

int report(const Options& options, const Task& task, const Findings& findings, Output& out) {
  const check::Verdicts& verdicts = findings.verdicts;
  const bool fails =
      cli::print_diagnostics(check::diagnose(task.job, verdicts, findings.observations,
                                             findings.data ? &findings.data->machine() : nullptr),
                             options.check.logs.strict);
  if (!findings.observations.cut_off)
    check::require_events(task.job, verdicts.tally, findings.observations, task.logs.files.front(),
                          task.logs.files, task.logs.read);
  return cli::print_summary(task.job, verdicts, task.json, task.show, fails, out);
}

/// The status is that of rank 0. May throw RestartNeeded.
int check_shares(const Options& options, const Task& task, World& world) {
  Output out(world.rank() == 0 ? options.check.spec.output : "");
  Findings findings(task, world);
  std::optional<Failure> failure;
  world.exchange();      // A Failure up to here has left rank 0 with no findings to gather into.
  world.take_express();  // What a run left before it started again.
  try {
    world.guard([&] { run_executions(task, world, findings); });
  } catch (const Failure& failed) {
    failure = failed;  // The violations before it still stand.
  }
  if (!failure) findings.gather_counts();
  findings.gather_violations();
  if (world.rank() != 0) return cli::exit_error;
  try {
    findings.print_violations(out);
  } catch (const PipeClosed&) {
    if (!failure) return cli::exit_violated;
  }
  if (failure) {
    fmt::print(stderr, "{}\n", failure->what());
    return cli::exit_error;
  }
  const int status = report(options, task, findings, out);
  if (options.traffic) print_traffic(findings.bytes_sent, findings.sends, world);
  return status;
}

int check_logs(const Options& options, World& world) try {
  const Sharing sharing = plan_sharing(options.check, world);
  if (!sharing.job)
    return world.rank() == 0 ? check_alone(options, sharing.obstacle, world) : cli::exit_error;
  Task task = make_task(options.check, *sharing.job, world);
  try {
    return check_shares(options, task, world);
  } catch (const RestartNeeded&) {
    task.matches_late = true;
    return check_shares(options, task, world);
  }
} catch (const PipeClosed&) {
  return cli::exit_error;
}

void fit_threads(std::size_t& threads, const World& world) {
  if (world.allows_threads()) return;
  if (threads > 1) {
    throw Error(fmt::format("the MPI library of rank {} allows no threads", world.rank()),
                "leave out --threads and use more ranks, or use an MPI that grants MPI_THREAD_FUNNELED");
  }
  threads = 1;
}

int check_together(Options& options, World& world) {
  int status = cli::exit_error;
  try {
    world.guard([&] {
      fit_threads(options.check.logs.read.threads, world);
      world.exchange();  // Rank 0 may go on alone, and would hear of a failure too late.
      status = world.share_status(check_logs(options, world));
    });
  } catch (const Failure& failure) {
    fmt::print(stderr, "{}\n", failure.what());
  }
  return status;
}

void declare_check(cli::Command& command, Options& options, World& world) {
  command.describe("Check logs against a spec, each rank reading its share of the files",
                   "mpirun -n 4 hearsay-mpi check spec.pdl logs/*.jsonl");
  command.flag("--traffic", options.traffic, "Report the bytes that crossed between ranks");
  options.check.declare(command);
  options.check.spec.declare_limits(command);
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
