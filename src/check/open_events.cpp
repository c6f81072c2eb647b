#include "check/open_events.h"

#include "base/text.h"
#include "order/chunk.h"

namespace hearsay::check {

std::vector<LateViolation> OpenEvents::update(run::data::Machine& machine,
                                              const std::vector<Job::OutwardColumn>& columns,
                                              const order::Batch* batch, run::data::EventNumber first) {
  in_batch_.assign(batch == nullptr ? 0 : batch->count, 0);
  for (const run::data::Ticket& ticket : machine.opened()) ++in_batch_[ticket.event - first];
  machine.opened().clear();
  std::vector<LateViolation> violations;
  for (const run::data::LateVerdict& verdict : machine.verdicts()) {
    const auto earlier = verdict.event < first ? earlier_.find(verdict.event) : earlier_.end();
    const bool is_earlier = earlier != earlier_.end();
    if (verdict.value == run::data::Truth::no) {
      violations.push_back(
          {verdict, columns[verdict.output].column,
           is_earlier ? earlier->second.origin : batch->details->origin(verdict.event - first)});
    }
    if (!is_earlier) {
      --in_batch_[verdict.event - first];
    } else if (--earlier->second.verdicts == 0) {
      earlier_.erase(earlier);
    }
  }
  for (std::size_t event = 0; event < in_batch_.size(); ++event) {
    if (in_batch_[event] == 0) continue;
    if (earlier_.size() == most_) {
      throw Error(
          order::location_of(*batch->details, event),
          "more than " + counted(most_, "event") + " from a pipe wait for a verdict, each with its text",
          "give the rule a deadline, or check a file, which needs far less; or raise --max-waiting");
    }
    earlier_.emplace(first + event, Open{in_batch_[event], batch->details->origin(event)});
  }
  return violations;
}

}  // namespace hearsay::check
