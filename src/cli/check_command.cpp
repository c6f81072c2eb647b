#include <algorithm>
#include <memory>
#include <optional>

#include "base/output.h"
#include "check/doubts.h"
#include "cli/commands.h"
#include "cli/explained.h"
#include "cli/report.h"

namespace hearsay::cli {
namespace {

struct CheckOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
  bool json = false;
  bool fail_fast = false;
  bool explain = false;
  std::size_t show = 0;
  std::size_t window = explain::default_window;
};

int check_logs(const CheckOptions& options) {
  const check::Job job = check::prepare(options.spec.load(), options.build.resolve(options.spec.limits));
  check::require_claims(job);
  LogRun run(job, options.spec, options.logs);
  Output out(options.spec.output);
  // Someone who watches a pipe wants every violation as it happens, since the totals may never come.

  const std::uint64_t usual = options.json || run.reads_pipe() ? UINT64_MAX : first_few;
  const std::uint64_t show = options.show != 0 ? options.show : usual;
  std::vector<std::uint64_t> wanted(job.claims(), options.fail_fast ? 1 : show);

  std::optional<ExplainedReport> explained;
  if (options.explain) explained.emplace(job, run, out, options.spec.limits, options.window, options.json);

  const auto print = [&](const order::Batch& batch, const BitColumns& values) {
    const bool wants_more = std::ranges::any_of(wanted, [](std::uint64_t count) { return count != 0; });
    std::vector<check::Violation> violations = check::find_violations(batch, values, wanted);
    if (options.fail_fast && !violations.empty()) {
      const std::uint32_t first = violations[0].event;
      run.stop_after(first + 1);
      std::erase_if(violations, [&](check::Violation violation) { return violation.event != first; });
    }
    for (const check::Violation violation : violations) --wanted[violation.claim];
    if (explained) return explained->add(batch, violations, wants_more);
    if (violations.empty()) return;
    run.progress().clear();
    for (const auto [event, claim] : violations) {
      const log::Origin origin = batch.details->origin(event);
      out.write(options.json ? violation_json(job, claim, origin) : violation_text(job, claim, origin));
    }
    out.flush();
  };
  try {
    if (explained) {
      explained->run(print);
    } else {
      run.run(print);
    }
  } catch (const PipeClosed&) {
    return exit_violated;  // Nothing but violations has been written.
  }
  const bool fails = run.report_doubts();
  out.write(options.json ? summary_json(job, run.verdicts()) : summary_text(job, run.verdicts(), show));
  out.commit();
  return fails ? exit_error : run.verdicts().violated() ? exit_violated : exit_holds;
}

}  // namespace

void declare_check(Command& command) {
  const auto options = std::make_shared<CheckOptions>();
  command.describe("Check logs against a spec",
                   "hearsay check examples/commit/commit.pdl examples/commit/bad.jsonl");
  options->spec.declare(command);
  command.flag("--json", options->json, "Print every violation, then the summary, as JSON Lines");
  command.number("--show", options->show,
                 "Violations to print for each rule (default 5; all from a pipe or with --json)");
  command.flag("--fail-fast", options->fail_fast, "Stop at the first violation");
  command.flag("--explain", options->explain, "Show the parts and events that decide each violation");
  command.number("--window", options->window, "Events that an explanation can look back over");
  options->build.declare(command);
  options->logs.declare(command);
  options->spec.declare_limits(command);
  command.run([options] { return check_logs(*options); });
}

}  // namespace hearsay::cli
