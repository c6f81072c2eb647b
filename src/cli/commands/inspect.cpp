#include <memory>

#include "base/interrupt.h"
#include "cli/commands/commands.h"
#include "cli/log_options.h"
#include "cli/terminal.h"
#include "inspect/overview.h"
#include "inspect/starter.h"

namespace hearsay::cli {
namespace {

struct InspectOptions {
  SpecOptions output;  ///< With no spec.
  LogOptions logs;
  bool starter = false;
  bool json = false;
  std::size_t sample = inspect::default_sample;
  std::size_t rows = inspect::default_rows;
};

int inspect_logs(const InspectOptions& options) {
  if (options.starter && options.json)
    throw Error("--starter prints a spec, which is no JSON", "give one of --starter and --json");
  if (!options.logs.projections.empty())
    throw Error("--projection needs the processes of a spec", "name the files alone");
  const LogOptions::Resolved logs = options.logs.resolve({}, options.output);
  catch_interrupts();
  const inspect::Sample sample = inspect::read_sample(logs.files, logs.read, options.sample);
  if (print_warnings(sample.warnings, options.logs.strict)) return exit_error;
  const inspect::Profile profile = inspect::profile_of(sample, logs.read);
  options.output.write(options.starter ? inspect::starter_spec(sample, profile, options.rows)
                       : options.json  ? inspect::overview_json(sample, profile)
                                       : inspect::overview_text(sample, profile, options.rows));
  return exit_holds;
}

}  // namespace

void declare_inspect(Command& command) {
  const auto options = std::make_shared<InspectOptions>();
  command.describe("Say what logs hold, or write a first spec for them",
                   "hearsay inspect examples/orders/good.csv");
  command.text("-o,--output", "FILE", options->output.output, "Write the result here, whole or not at all");
  command.flag("--starter", options->starter, "Print a first spec for these logs");
  command.flag("--json", options->json, "Print every field, action and shape as JSON");
  command.number("--sample", options->sample, "Records to read");
  command.number("--show", options->rows, "Rows in each list");
  options->logs.declare(command);
  options->output.declare_limits(command);
  command.run([options] { return inspect_logs(*options); });
}

}  // namespace hearsay::cli
