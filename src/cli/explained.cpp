#include "cli/explained.h"

#include <fmt/core.h>

#include "base/text.h"
#include "cli/report.h"

namespace hearsay::cli {

ExplainedReport::ExplainedReport(const check::Job& job, LogRun& run, Output& out, const Limits& limits,
                                 std::size_t window, bool json)
    : job_(job),
      run_(run),
      out_(out),
      json_(json),
      live_(run.reads_pipe()),
      wording_(job.spec, window),
      explainer_(job.spec, limits, window,
                 {[this](explain::Explanation&& explanation) { print(explanation); }}) {}

void ExplainedReport::run(const LogRun::Visitor& visit) {
  try {
    run_.run(visit);
  } catch (const Error&) {
    flush();  // The violations before a bad record still stand.
    throw;
  }
  flush();
  if (run_.verdicts().ending != Ending::complete) return;
  for (const explain::Explanation& final : explainer_.finals()) print(final);
}

void ExplainedReport::add(const order::Batch& batch, std::span<const check::Violation> violations,
                          bool wants_more) {
  if (!wants_more && !explainer_.is_waiting() && job_.spec.finals.empty()) return;
  explainer_.add(batch, run_.stream(), violations);
  live_ ? flush() : out_.flush();
}

void ExplainedReport::flush() {
  explainer_.flush();
  out_.flush();
}

void ExplainedReport::print(const explain::Explanation& explanation) {
  run_.progress().clear();
  const std::uint32_t claim = explanation.claim;
  if (!json_) {
    out_.write(explanation.event ? violation_text(job_, claim, explanation.event->origin)
                                 : fmt::format("the trace violates {}\n", job_.spec.finals[claim].name));
    out_.write(wording_.text(explanation));
    return;
  }
  const auto event = [](const explain::Citation& cited) { return "{" + origin_json(cited.origin) + "}"; };
  const std::string member =
      fmt::format(R"(,"explanation":{{"version":1,"steps":{}}})", wording_.json(explanation, {event}));
  out_.write(explanation.event ? violation_json(job_, claim, explanation.event->origin, member)
                               : fmt::format("{{\"type\":\"final\",\"name\":{}{}}}\n",
                                             json_string(job_.spec.finals[claim].name), member));
}

}  // namespace hearsay::cli
