#include <cstdio>
#include <memory>

#include "base/output.h"
#include "base/text.h"
#include "cli/commands/commands.h"
#include "cli/run_logs.h"
#include "view/html.h"

namespace hearsay::cli {
namespace {

struct ViewOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
  view::ExcerptSizes sizes;
};

int view_logs(const ViewOptions& options) {
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.with_lets = true;
  const check::Job job = check::prepare(options.spec.load(), build);
  check::LogRun run(job, sources_of(job, options.spec, options.logs));
  Output out(options.spec.output);
  if (out.is_terminal()) throw Error("the page is HTML, which a terminal cannot show", "add `-o page.html`");
  view::Excerpt excerpt(job, options.spec.limits, options.sizes);
  Progress progress("event");
  run_logs(run, progress, options.logs.strict, [&] {
    run.run({check::Visitor::Wants::all_values,
             [&](const order::Batch& batch, const BitColumns& values) {
               excerpt.add(batch, run.stream(), values);
             },
             nullptr, [&](std::uint64_t events) { progress.update(events); }, options.sizes.explained});
  });
  const check::Verdicts& verdicts = run.verdicts();
  excerpt.finish();

  view::PageVerdicts shown{verdicts.tally.violations, {}, verdicts.ending == check::Ending::complete};
  // A page of part of a log says so itself, and is worth keeping.
  if (print_diagnostics(run.diagnostics(), options.logs.strict) && shown.complete) return exit_error;
  for (std::size_t k = 0; shown.complete && k < verdicts.finals.size(); ++k)
    shown.finals.push_back(verdicts.finals[k].holds);
  if (excerpt.events().size() < excerpt.total()) {
    std::fprintf(stderr, "hearsay: note: the page holds %s of %s; --max-events sets the limit\n",
                 with_commas(excerpt.events().size()).c_str(), counted(excerpt.total(), "event").c_str());
  }
  out.write(view::html_page(job, excerpt, shown));
  out.commit();
  return shown.complete ? exit_holds : exit_error;
}

}  // namespace

void declare_view(Command& command) {
  const auto options = std::make_shared<ViewOptions>();
  command.describe("Draw logs and their violations as one HTML page",
                   "hearsay view examples/commit/commit.pdl examples/commit/bad.jsonl -o commit.html");
  options->spec.declare(command);
  command.number("--max-events", options->sizes.events,
                 "Events on the page; of a larger log, those around the violations");
  command.number("--show", options->sizes.explained, "Violations to explain for each rule");
  command.number("--window", options->sizes.window, "Events that an explanation can look back over");
  options->build.declare(command);
  options->logs.declare(command);
  options->spec.declare_limits(command);
  command.run([options] { return view_logs(*options); });
}

}  // namespace hearsay::cli
