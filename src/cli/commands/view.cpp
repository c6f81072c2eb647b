#include <memory>
#include <sstream>

#include "base/output.h"
#include "cli/commands/commands.h"
#include "cli/run_logs.h"
#include "view/page_maker.h"

namespace hearsay::cli {
namespace {

struct ViewOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
  view::PageOptions page;
  std::vector<std::string> labels;
};

view::PageOptions page_options(const ViewOptions& options) {
  view::PageOptions page = options.page;
  for (const std::string& list : options.labels) {
    std::istringstream names(list);
    for (std::string name; std::getline(names >> std::ws, name, ',');)
      page.label.push_back(name.substr(name.starts_with('.') ? 1 : 0));
  }
  return page;
}

int view_logs(const ViewOptions& options) {
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.with_lets = true;
  const check::Job job = check::prepare(options.spec.load(), build);
  check::LogRun run(job, sources_of(job, options.spec, options.logs));
  Output out(options.spec.output);
  if (out.is_terminal()) throw Error("the page is HTML, which a terminal cannot show", "add `-o page.html`");
  view::PageMaker maker(job, run, page_options(options));
  Progress progress("event");
  check::Visitor visitor = maker.visitor();
  visitor.on_progress = [&](std::uint64_t events) { progress.update(events); };
  run_logs(run, progress, options.logs.strict, [&] { run.run(visitor); });
  const bool is_complete = run.verdicts().ending == check::Ending::complete;
  // A page of part of a log says so itself, and is worth keeping.
  if (print_diagnostics(run.diagnostics(), options.logs.strict) && is_complete) return exit_error;
  out.write(maker.finish());
  for (const std::string& note : maker.notes()) print_note(note);
  out.commit();
  return is_complete ? exit_holds : exit_error;
}

}  // namespace

void declare_view(Command& command) {
  const auto options = std::make_shared<ViewOptions>();
  command.describe("Draw logs and their violations as one HTML page",
                   "hearsay view examples/commit/commit.pdl examples/commit/bad.jsonl -o commit.html");
  options->spec.declare(command);
  command.number("--max-events", options->page.events,
                 "Events on the page; of a larger log, those around the violations");
  command.number("--show", options->page.explained,
                 "Violations to explain for each rule (default 1000, or fewer with over 10 rules)");
  command.texts("--label", "FIELDS", options->labels, "The fields in an event's box, as in action,term");
  command.number("--window", options->page.window, "Events that an explanation can look back over");
  options->build.declare(command);
  options->logs.declare(command);
  options->spec.declare_limits(command);
  command.run([options] { return view_logs(*options); });
}

}  // namespace hearsay::cli
