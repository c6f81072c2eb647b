#include "cli/explained.h"

#include <fmt/core.h>

#include "base/text.h"
#include "cli/report.h"

namespace hearsay::cli {

ExplainedReport::ExplainedReport(const check::Job& job, const CheckOptions& options, const LogRun& run,
                                 ViolationPrinter& printer)
    : job_(job),
      run_(run),
      printer_(printer),
      json_(options.json),
      live_(run.reads_pipe()),
      wording_(job.spec, options.window),
      explainer_(job.spec, options.spec.limits, options.window,
                 {[this](explain::Explanation&& explanation) { printer_.print(text_of(explanation)); }}) {}

void ExplainedReport::add(const order::Batch& batch, const BitColumns& values) {
  if (!printer_.wants_more() && !explainer_.is_waiting() && job_.spec.finals.empty()) return;
  explainer_.add(batch, run_.stream(), printer_.choose(batch, values));
  if (live_) flush();
}

std::string ExplainedReport::failed_finals() {
  std::string text;
  for (const explain::Explanation& final : explainer_.finals()) text += text_of(final);
  return text;
}

std::string ExplainedReport::text_of(const explain::Explanation& explanation) {
  const std::uint32_t claim = explanation.claim;
  if (!json_) {
    return (explanation.event ? violation_text(job_, claim, explanation.event->origin)
                              : fmt::format("the trace violates {}\n", job_.spec.finals[claim].name)) +
           wording_.text(explanation);
  }
  const auto event = [](const explain::Citation& cited) { return "{" + origin_json(cited.origin) + "}"; };
  const std::string member =
      fmt::format(R"(,"explanation":{{"version":1,"steps":{}}})", wording_.json(explanation, {event}));
  return explanation.event ? violation_json(job_, claim, explanation.event->origin, member)
                           : fmt::format("{{\"type\":\"final\",\"name\":{}{}}}\n",
                                         json_string(job_.spec.finals[claim].name), member);
}

}  // namespace hearsay::cli
