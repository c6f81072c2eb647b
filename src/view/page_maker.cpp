#include "view/page_maker.h"

#include <fmt/core.h>

#include <utility>

#include "base/text.h"
#include "view/html.h"

namespace hearsay::view {

PageMaker::PageMaker(const check::Job& job, const check::LogRun& run, PageOptions options)
    : job_(job),
      run_(run),
      options_(std::move(options)),
      times_{run.sources().read.date_order, run.sources().read.time_format},
      excerpt_(job, run.sources().read.limits, times_, options_) {
  excerpt_.use([&run](std::uint32_t claim, explain::EventId event) { return run.witness(claim, event); });
}

check::Visitor PageMaker::visitor() {
  return {.wants = check::Visitor::Wants::all_values,
          .on_batch =
              [this](const order::Batch& batch, const BitColumns& values) {
                excerpt_.add(batch, run_.stream(), values, run_.undecided());
              },
          .witnesses = excerpt_.explained()};
}

std::string PageMaker::finish() {
  excerpt_.finish(run_.verdicts().ending == check::Ending::complete);
  return html_page(job_, excerpt_, run_.verdicts(), options_.label, times_);
}

std::vector<std::string> PageMaker::notes() const {
  std::vector<std::string> notes;
  if (excerpt_.events().size() < excerpt_.total()) {
    notes.push_back(fmt::format("the page holds {} of {}; --max-events sets the limit",
                                with_commas(excerpt_.events().size()), counted(excerpt_.total(), "event")));
  }
  for (const std::string& name : excerpt_.unseen_labels())
    notes.push_back(fmt::format("--label names `{}`, but no event has that field", printable(name)));
  return notes;
}

}  // namespace hearsay::view
