#include "api/check_setup.h"
#include "view/html.h"

namespace hearsay {

std::string view_logs(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options) {
  const api::CheckSetup setup(spec, logs, options, true);
  check::LogRun run(setup.job, setup.sources);
  view::ExcerptSizes sizes;
  sizes.window = options.window.value_or(sizes.window);
  view::Excerpt excerpt(setup.job, options.limits, sizes);
  const check::Verdicts& verdicts = run.run(
      {check::Visitor::Wants::all_values,
       [&](const order::Batch& batch, const BitColumns& values) { excerpt.add(batch, run.stream(), values); },
       nullptr, options.progress, sizes.explained});
  excerpt.finish();
  api::warnings_of(run, options.strict);
  view::PageVerdicts shown{verdicts.tally.violations, {}, verdicts.ending == check::Ending::complete};
  for (std::size_t k = 0; shown.complete && k < verdicts.finals.size(); ++k)
    shown.finals.push_back(verdicts.finals[k].holds);
  return view::html_page(setup.job, excerpt, shown);
}

}  // namespace hearsay
