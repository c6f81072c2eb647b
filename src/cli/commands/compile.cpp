#include <memory>
#include <utility>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "emit/automaton.h"
#include "emit/c/header.h"
#include "emit/dot.h"
#include "emit/json.h"
#include "emit/stats.h"

namespace hearsay::cli {
namespace {

struct CompileOptions {
  SpecOptions spec;
  BuildFlags build;
  std::string emit = "stats";
  std::string prefix = "hearsay";
  bool json = false;
};

std::string compiled(const CompileOptions& options) {
  if (options.json && options.emit != "stats")
    throw Error("--json goes with --emit stats", "drop one of the two");
  logic::Theory theory = options.spec.load_theory();
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  // With families or fields an automaton can only run on the whole log.
  build.distribute_automata = !theory.opening;
  build.with_lets = options.emit == "json";
  if (options.emit == "c" || options.emit == "automaton")
    logic::require_closed(theory, "--emit " + options.emit);
  // These two are finite, so clocks cannot serve them.
  if (options.build.gossip.empty() && options.emit == "c") build.gossip = cascade::GossipMethod::bounded;
  if (options.build.gossip.empty() && options.emit == "automaton")
    build.gossip = cascade::GossipMethod::cascade;
  const cascade::Cascade cascade = translate::build_cascade(std::move(theory), build);

  if (options.emit == "json") return emit::cascade_json(cascade);
  if (options.emit == "dot") return emit::cascade_dot(cascade);
  if (options.emit == "c") return emit::c_header(cascade, options.prefix);
  if (options.emit == "stats") return options.json ? emit::stats_json(cascade) : emit::stats_text(cascade);
  if (!cascade.queries.empty()) {
    throw Error({options.spec.file}, "--emit automaton needs the constants compiled away",
                "use --gossip cascade");
  }
  return emit::automaton_text(cascade, options.spec.limits);
}

}  // namespace

void declare_compile(Command& command) {
  const auto options = std::make_shared<CompileOptions>();
  command.describe("Compile a spec to its cascade, and print that",
                   "hearsay compile examples/figure2/figure2.pdl --emit dot | dot -Tsvg > cascade.svg");
  options->spec.declare(command);
  command.choice("--emit", options->emit, {"stats", "json", "dot", "c", "automaton"}, "What to print");
  command.flag("--json", options->json, "Print the stats as JSON");
  command.text("--prefix", "NAME", options->prefix, "Begins every name in generated C (default hearsay)");
  options->build.declare(command);
  options->spec.declare_limits(command);
  command.run([options] {
    options->spec.write(compiled(*options));
    return exit_holds;
  });
}

}  // namespace hearsay::cli
