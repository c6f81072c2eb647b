#include "cli/violation_printer.h"

#include <algorithm>

namespace hearsay::cli {

// With neither messages nor projections, files are checked one after another, which is the listing's order.
ViolationPrinter::ViolationPrinter(const check::Job& job, const CheckOptions& options, LogRun& run,
                                   Output& out)
    : run_(run),
      out_(out),
      fail_fast_(options.fail_fast),
      may_hold_(!options.fail_fast && !run.reads_pipe() &&
                (!job.cascade.alphabet.channels.empty() || !options.logs.projections.empty())),
      wanted_(job.claims(), options.fail_fast ? 1 : options.shown(run.reads_pipe())),
      stamps_(job.cascade.alphabet, !options.logs.projections.empty()),
      listing_(job.claims(), options.shown(run.reads_pipe())) {}

std::vector<check::Violation> ViolationPrinter::choose(const order::Batch& batch, const BitColumns& values) {
  if (may_hold_ && run_.files() != nullptr) return choose_for_listing(batch, values);
  std::vector<check::Violation> violations = check::find_violations(batch, values, wanted_);
  if (fail_fast_ && !violations.empty()) {
    const std::uint32_t first = violations[0].event;
    run_.stop_after(first + 1);
    std::erase_if(violations, [&](check::Violation violation) { return violation.event != first; });
  }
  for (const check::Violation violation : violations) --wanted_[violation.claim];
  return violations;
}

std::vector<check::Violation> ViolationPrinter::choose_for_listing(const order::Batch& batch,
                                                                   const BitColumns& values) {
  std::vector<check::Violation> violations;
  for (const auto& [violation, key] : listing_.admit(batch, values, stamps_.add(batch), *run_.files())) {
    violations.push_back(violation);
    unprinted_.push_back(key);
  }
  if (batch.ends_execution) listing_.end_execution();
  return violations;
}

bool ViolationPrinter::wants_more() const {
  return std::ranges::any_of(wanted_, [](std::uint64_t count) { return count != 0; });
}

void ViolationPrinter::print(std::string_view text) {
  if (unprinted_.empty()) {
    run_.progress().clear();
    return out_.write(text);
  }
  listing_.hold(unprinted_.front(), text);
  unprinted_.pop_front();
}

void ViolationPrinter::finish() {
  run_.progress().clear();
  while (const check::Spool::Entry* entry = listing_.next()) out_.write(entry->text);
  out_.flush();
}

}  // namespace hearsay::cli
