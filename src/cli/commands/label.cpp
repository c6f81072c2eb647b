// The paper's labelling function (section 4.2), for the spec's lets and rules.
#include <memory>

#include "base/output.h"
#include "cli/commands/commands.h"
#include "cli/run_logs.h"
#include "report/summary.h"
#include "spec/lower_records.h"

namespace hearsay::cli {
namespace {

struct LabelOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
};

JsonObject values_json(const std::vector<cascade::Output>& outputs, const BitColumns& values,
                       const BitColumns& undecided, std::size_t first_column, std::size_t event) {
  JsonObject object;
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const bool is_open = outputs[k].outward && undecided.get(first_column + k, event);
    object.add(outputs[k].name, is_open ? std::nullopt : std::optional(values.get(first_column + k, event)));
  }
  return object;
}

/// The fields that record statements made, which the log itself does not show.
JsonObject made_fields(const std::set<std::string>& names, const log::Details& details, std::size_t event) {
  JsonObject object;
  for (const auto& [name, text] : details.fields(event)) {
    if (names.contains(name)) object.add(name, text);
  }
  return object;
}

int label_logs(const LabelOptions& options) {
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.with_lets = true;
  const check::Job job = check::prepare(options.spec.load(), build);
  check::LogRun run(job, sources_of(job, options.spec, options.logs));
  Output out(options.spec.output);
  Progress progress("event");
  const std::set<std::string> made = spec::made_field_names(job.cascade.alphabet.records);
  const auto label = [&](const order::Batch& batch, const BitColumns& values) {
    if (out.is_terminal()) progress.clear();
    for (std::size_t event = 0; event < batch.count; ++event) {
      JsonObject line = report::origin_json({}, batch.details->origin(event));
      if (!made.empty()) line.add("fields", made_fields(made, *batch.details, event));
      line.add("lets", values_json(job.cascade.lets, values, run.undecided(), job.first_let(), event));
      out.write(line.add("rules", values_json(job.cascade.rules, values, run.undecided(), 0, event)).line());
    }
    out.flush();
  };
  run_logs(run, progress, options.logs.strict, [&] {
    run.run({check::Visitor::Wants::all_values, label, nullptr,
             [&](std::uint64_t events) { progress.update(events); }});
  });
  // Nothing in a file of labels would show that it is incomplete, so such a file is not kept.
  if (print_diagnostics(run.diagnostics(), options.logs.strict) ||
      run.verdicts().ending != check::Ending::complete)
    return exit_error;
  out.commit();
  return exit_holds;
}

}  // namespace

void declare_label(Command& command) {
  const auto options = std::make_shared<LabelOptions>();
  command.describe("Print which lets and rules hold at each event, as JSON Lines",
                   "hearsay label examples/figure2/figure2.pdl examples/figure2/good.word");
  options->spec.declare(command);
  options->build.declare(command);
  options->logs.declare(command);
  options->spec.declare_limits(command);
  command.run([options] { return label_logs(*options); });
}

}  // namespace hearsay::cli
