// The paper's labelling function (section 4.2), for the spec's lets and rules.
#include <memory>

#include "base/output.h"
#include "cli/commands/commands.h"
#include "cli/report.h"

namespace hearsay::cli {
namespace {

struct LabelOptions {
  SpecOptions spec;
  BuildFlags build;
  LogOptions logs;
};

// Names in a spec need no escaping.
void write_values(Output& out, const std::vector<cascade::Output>& outputs, const BitColumns& values,
                  std::size_t first_column, std::size_t event) {
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    out.write(k == 0 ? "\"" : ",\"");
    out.write(outputs[k].name);
    out.write(values.get(first_column + k, event) ? "\":true" : "\":false");
  }
}

int label_logs(const LabelOptions& options) {
  translate::BuildOptions build = options.build.resolve(options.spec.limits);
  build.with_lets = true;
  const check::Job job = check::prepare(options.spec.load(), build);
  LogRun run(job, options.spec, options.logs);
  Output out(options.spec.output);
  const Verdicts& verdicts = run.run([&](const order::Batch& batch, const BitColumns& values) {
    if (out.is_terminal()) run.progress().clear();
    for (std::size_t event = 0; event < batch.count; ++event) {
      out.write("{" + origin_json(batch.details->origin(event)) + ",\"lets\":{");
      write_values(out, job.cascade.lets, values, job.first_let(), event);
      out.write("},\"rules\":{");
      write_values(out, job.cascade.rules, values, 0, event);
      out.write("}}\n");
    }
    out.flush();
  });
  // Nothing in a file of labels would show that it is incomplete, so such a file is not kept.
  if (run.report_warnings() || verdicts.ending != Ending::complete) return exit_error;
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
