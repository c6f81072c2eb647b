#include "hearsay/check.h"

#include <algorithm>

#include "api/check_setup.h"
#include "report/summary.h"

namespace hearsay {
namespace {

/// One reading of the logs.
class Reporter {
 public:
  Reporter(const api::CheckSetup& setup, const CheckOptions& options)
      : job_(setup.job), options_(options), run_(setup.job, setup.sources), met_(job_.claims()) {}

  Report run(bool explains) {
    try {
      report::find_all(
          job_, run_,
          {std::max(options_.keep, options_.show), options_.fail_fast, explains,
           options_.window.value_or(explain::default_window)},
          {[this](const report::Finding& finding) { add(finding); }, nullptr, options_.progress});
    } catch (const Error& error) {
      // The first warning usually names the misspelling behind the error.
      const std::vector<Warning> warnings =
          run_.has_read_all() ? run_.diagnostics().warnings : std::vector<Warning>();
      if (warnings.empty()) throw;
      throw Error(error.location(), error.cause(),
                  error.remedy() + "; also, " + warnings[0].cause + ": " + warnings[0].remedy);
    }
    report_.warnings = api::warnings_of(run_, options_.strict);
    add_totals(run_.verdicts());
    return std::move(report_);
  }

 private:
  void add(report::Finding finding) {
    if (!finding.origin) {
      report_.explained_text += report::finding_text(job_, finding);
      return;
    }
    const log::Origin& origin = *finding.origin;
    report_.violations.push_back({job_.claim_name(finding.claim), origin.file, origin.line, origin.ordinal,
                                  origin.action, origin.text, finding.explanation});
    if (met_[finding.claim]++ >= options_.show) return;
    report_.explained_text += report::finding_text(job_, finding);
    finding.explanation.clear();
    report_.text += report::finding_text(job_, finding);
  }

  void add_totals(const check::Verdicts& verdicts) {
    report_.complete = verdicts.ending == check::Ending::complete;
    report_.ok = report_.complete && !verdicts.violated();
    report_.events = verdicts.tally.events;
    report_.ignored = verdicts.ignored;
    for (std::size_t k = 0; k < job_.claims(); ++k)
      report_.rules.push_back(
          {job_.claim_name(k), verdicts.tally.violations[k], verdicts.tally.undecided[k]});
    for (std::size_t k = 0; k < verdicts.finals.size(); ++k) {
      Final& final =
          report_.finals.emplace_back(Final{job_.cascade.finals[k].name, verdicts.finals[k].holds});
      for (const run::MemberCount& failing : verdicts.finals[k].failing)
        std::ranges::copy(failing.names, std::back_inserter(final.failing_members));
    }
    const std::string summary = report::summary_text(job_, verdicts, options_.show);
    report_.text += summary;
    report_.explained_text += summary;
  }

  const check::Job& job_;
  const CheckOptions& options_;
  check::LogRun run_;
  std::vector<std::uint64_t> met_;  ///< Violations of each claim.
  Report report_;
};

}  // namespace

Report check_logs(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options) {
  const api::CheckSetup setup(spec, logs, options, false);
  check::require_claims(setup.job);
  // Explaining records every event, which a log that holds should not pay for.
  if (options.explain && !setup.sources.has_pipe()) {
    if (Report report = Reporter(setup, options).run(false); report.ok) return report;
  }
  return Reporter(setup, options).run(options.explain);
}

}  // namespace hearsay
