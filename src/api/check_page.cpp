#include "api/check_setup.h"
#include "view/page_maker.h"

namespace hearsay {

std::string view_logs(const Document& spec, const std::vector<Document>& logs, const CheckOptions& options) {
  const api::CheckSetup setup(spec, logs, options, true);
  check::LogRun run(setup.job, setup.sources);
  view::PageOptions page;
  page.window = options.window.value_or(page.window);
  view::PageMaker maker(setup.job, run, page);
  check::Visitor visitor = maker.visitor();
  visitor.on_progress = options.progress;
  run.run(visitor);
  api::warnings_of(run, options.strict);
  return maker.finish();
}

}  // namespace hearsay
