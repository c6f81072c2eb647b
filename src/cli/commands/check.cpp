#include "cli/commands/check.h"

#include <memory>
#include <optional>

#include "base/output.h"
#include "check/vacuity.h"
#include "cli/commands/commands.h"
#include "cli/explained.h"
#include "cli/report.h"
#include "cli/violation_printer.h"

namespace hearsay::cli {
namespace {

void print_violations(const check::Job& job, const CheckOptions& options, LogRun& run, Output& out) {
  ViolationPrinter printer(job, options, run, out);
  std::optional<ExplainedReport> explained;
  if (options.explain) explained.emplace(job, options, run, printer);

  const auto visit = [&](const order::Batch& batch, const BitColumns& values) {
    if (explained) {
      explained->add(batch, values);
    } else {
      for (const auto [event, claim] : printer.choose(batch, values)) {
        printer.print(violation_report(job, claim, batch.details->origin(event), options.json));
      }
    }
    out.flush();
  };
  const auto finish = [&] {
    if (explained) explained->flush();
    printer.finish();
  };
  try {
    run.run(visit);
  } catch (const Error&) {
    finish();  // The violations before a bad record still stand.
    throw;
  }
  finish();
  if (explained && run.verdicts().ending == Ending::complete) out.write(explained->failed_finals());
}

}  // namespace

void CheckOptions::declare(Command& command) {
  spec.declare(command);
  command.flag("--json", json, "Print every violation, then the summary, as JSON Lines");
  command.number("--show", show,
                 "Violations to print for each rule (default 5; all from a pipe or with --json)");
  command.flag("--fail-fast", fail_fast, "Stop at the first violation");
  command.flag("--explain", explain, "Show the parts and events that decide each violation");
  command.number("--window", window, "Events that an explanation can look back over");
  build.declare(command);
  logs.declare(command);
}

// Someone who watches a pipe wants every violation as it happens, since the totals may never come.
std::uint64_t CheckOptions::shown(bool reads_pipe) const {
  return show != 0 ? show : json || reads_pipe ? UINT64_MAX : first_few;
}

int check_logs(const CheckOptions& options) {
  const check::Job job = check::prepare(options.spec.load(), options.build.resolve(options.spec.limits));
  check::require_claims(job);
  LogRun run(job, options.spec, options.logs);
  Output out(options.spec.output);
  try {
    print_violations(job, options, run, out);
  } catch (const PipeClosed&) {
    return exit_violated;  // Nothing but violations has been written.
  }
  const bool fails = run.report_warnings();
  return print_summary(job, run.verdicts(), options.json, options.shown(run.reads_pipe()), fails, out);
}

void declare_check(Command& command) {
  const auto options = std::make_shared<CheckOptions>();
  command.describe("Check logs against a spec",
                   "hearsay check examples/commit/commit.pdl examples/commit/bad.jsonl");
  options->declare(command);
  options->spec.declare_limits(command);
  command.run([options] { return check_logs(*options); });
}

}  // namespace hearsay::cli
