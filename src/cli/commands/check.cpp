#include "cli/commands/check.h"

#include <memory>

#include "cli/commands/commands.h"
#include "cli/run_logs.h"
#include "report/junit.h"
#include "report/summary.h"

namespace hearsay::cli {
namespace {

/// The file of --junit, if that is given.
class JunitFile {
 public:
  JunitFile(const check::Job& job, const CheckOptions& options, const check::LogRun& run)
      : report_(job), run_(run) {
    if (options.junit.empty()) return;
    refuse_overwriting(options.spec.file, options.junit);
    for (const std::string& file : run.sources().files) refuse_overwriting(file, options.junit);
    if (options.junit == options.spec.output || options.junit == "-")
      throw Error("--junit needs a file of its own", "name one, as in --junit report.xml");
    out_.emplace(options.junit);
  }

  void add(const report::Finding& finding) {
    if (out_) report_.add(finding);
  }
  void write(const check::Diagnostics& diagnostics, const std::string& error) {
    if (!out_) return;
    out_->write(report_.xml(run_.verdicts(), diagnostics, error));
    out_->commit();
  }

 private:
  report::JunitReport report_;
  const check::LogRun& run_;
  std::optional<Output> out_;
};

std::string why_it_fails(const check::Diagnostics& diagnostics) {
  if (diagnostics.cut_off) return diagnostics.cut_off->what();
  return diagnostics.warnings.empty() ? "the check was interrupted" : "--strict makes the warnings errors";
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
  command.text("--junit", "FILE", junit, "Also write the results, with explanations, as JUnit XML");
  command.text("--lateness", "TIME", lateness,
               "From a pipe: how long after a deadline to wait for a line that lags (default 0)");
  build.declare(command);
  logs.declare(command);
}

// Someone who watches a pipe wants every violation as it happens, since the totals may never come.
std::uint64_t CheckOptions::shown(bool reads_pipe) const {
  return show.value_or(json || reads_pipe ? UINT64_MAX : report::first_few);
}

int print_summary(const check::Job& job, const check::Verdicts& verdicts, bool json, std::uint64_t shown,
                  bool fails, Output& out) {
  out.write(json ? report::summary_json(job, verdicts) : report::summary_text(job, verdicts, shown));
  out.commit();
  return fails ? exit_error : verdicts.violated() ? exit_violated : exit_holds;
}

int check_logs(const CheckOptions& options) {
  const check::Job job = check::prepare(options.spec.load(), options.build.resolve(options.spec.limits));
  check::require_claims(job);
  check::Sources sources = sources_of(job, options.spec, options.logs);
  sources.lateness = options.lateness;
  check::LogRun run(job, std::move(sources));
  Output out(options.spec.output);
  JunitFile junit(job, options, run);
  const std::uint64_t shown = options.shown(run.is_live());
  Progress progress("event");
  const auto print = [&](report::Finding finding) {
    junit.add(finding);
    if (!options.explain && !finding.origin) return;
    if (!options.explain) finding.explanation = finding.steps = "";
    progress.clear();
    out.write(options.json ? report::finding_json(job, finding) : report::finding_text(job, finding));
  };
  try {
    run_logs(run, progress, options.logs.strict, [&] {
      report::find_all(job, run,
                       {shown, options.fail_fast, options.explain || !options.junit.empty(), options.window},
                       {print, [&] { out.flush(); }, [&](std::uint64_t events) { progress.update(events); }});
    });
  } catch (const PipeClosed&) {
    return exit_violated;  // Nothing but violations has been written.
  } catch (const Error& error) {
    junit.write({}, error.what());
    throw;
  }
  const check::Diagnostics diagnostics = run.diagnostics();
  const bool fails = print_diagnostics(diagnostics, options.logs.strict) ||
                     (run.verdicts().ending == check::Ending::interrupted && !run.verdicts().violated());
  junit.write(diagnostics, fails ? why_it_fails(diagnostics) : "");
  return print_summary(job, run.verdicts(), options.json, shown, fails, out);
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
