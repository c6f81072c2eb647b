#include "check/log_run.h"

#include <algorithm>

#include "base/interrupt.h"

namespace hearsay::check {

using run::data::LateVerdict;
using run::data::Truth;

LogRun::LogRun(const Job& job, Sources sources)
    : job_(job),
      sources_(std::move(sources)),
      outward_(job.outward_columns()),
      lateness_(logic::read_lateness(sources_.lateness, job.cascade.data)),
      file_order_(sources_.files),
      is_live_(sources_.has_pipe()),
      verdicts_{Tally(job)},
      open_events_(sources_.read.limits) {}

LogRun::~LogRun() = default;

const Verdicts& LogRun::run(const Visitor& visitor) {
  visitor_ = &visitor;
  if (sources_.read.each) verdicts_.list_files(sources_.files);
  if (outward_.empty() || (is_live_ && visitor.wants != Visitor::Wants::all_values)) {
    read_to_end(Reading::only);
  } else {
    is_live_ = false;
    read_twice();
  }
  verdicts_.ignored = verdicts_.ending == Ending::stopped ? 0 : observations_.ignored;
  if (verdicts_.ending != Ending::complete) return verdicts_;
  if (has_several_readers_) observations_.sort();
  if (observations_.cut_off) {
    verdicts_.ending = Ending::cut_off;
  } else if (!sources_.is_part) {
    require_events(job_, verdicts_.tally, observations_, log_name_, sources_.files, sources_.read);
  }
  return verdicts_;
}

Diagnostics LogRun::diagnostics() const {
  if (verdicts_.ending == Ending::stopped) return {};
  if (verdicts_.ending == Ending::interrupted) return {.notes = {"interrupted before the end of the log"}};
  return diagnose(job_, verdicts_, observations_, machine_.get());
}

void LogRun::read_twice() {
  snapshot_.take(sources_);
  std::exception_ptr failure;
  try {
    read_to_end(Reading::first);
  } catch (const Error&) {
    failure = std::current_exception();  // The violations before a bad record still stand.
  }
  events_read_ = first_event_;
  const bool has_violation =
      std::ranges::any_of(verdicts_.tally.violations, [](std::uint64_t count) { return count != 0; });
  // An explanation of a final needs the events too.
  const bool has_values = visitor_->wants == Visitor::Wants::all_values || has_violation ||
                          (visitor_->witnesses != 0 && verdicts_.violated());
  if (has_values && events_read_ != 0) {
    snapshot_.require_unchanged();
    forget_interrupt();
    // Stopping at the first violation in the log's order leaves other counts than the first reading's.
    counts_ = has_violation && visitor_->wants == Visitor::Wants::first_violation;
    if (counts_) verdicts_ = {Tally(job_)};
    read_to_end(Reading::second);
  }
  if (failure && verdicts_.ending != Ending::stopped) std::rethrow_exception(failure);
}

void LogRun::read_to_end(Reading reading) {
  reading_ = reading;
  try {
    open();
    read_all();
  } catch (const Stopped&) {
    verdicts_.ending = Ending::stopped;
    verdicts_.finals.clear();
    verdicts_.by_file.clear();
    std::ranges::fill(verdicts_.tally.undecided, 0);
  } catch (const Interrupted&) {
    if (!counts_) throw;
    verdicts_.ending = Ending::interrupted;
    if (machine_) machine_->close(false);
    if (machine_) count_late();
    if (runner_) verdicts_.add_execution(runner_->finals());
  }
}

void LogRun::open() {
  const bool is_second = reading_ == Reading::second;
  stream_.reset();
  clock_.reset();
  first_event_ = 0;
  log::Observations& observations = is_second ? reread_observations_ : observations_;
  std::vector<std::unique_ptr<log::Reader>> readers =
      log::open_readers(job_.cascade.alphabet, sources_.files, sources_.read, observations);
  log_name_ = readers.front()->name();
  has_several_readers_ = readers.size() > 1 && readers.size() == sources_.files.size();

  std::unique_ptr<run::data::Machine>& machine = is_second ? reread_machine_ : machine_;
  if (job_.cascade.has_data()) {
    run::data::MachineOptions options{sources_.read.limits,
                                      {sources_.read.date_order, sources_.read.time_format},
                                      {},
                                      is_live_,
                                      readers.size() == 1 ? std::optional(lateness_) : std::nullopt};
    for (const Job::OutwardColumn column : outward_) {
      if (!is_second) options.outputs.push_back(column.root);
    }
    machine = std::make_unique<run::data::Machine>(job_.cascade, std::move(options));
  }
  if (!outward_.empty() && !is_second && job_.cascade.alphabet.time_field) {
    clock_.emplace(*machine_, readers, [this] {
      expire();
      hand_over_late();
    });
  }
  runner_.emplace(
      job_.cascade, sources_.engine, job_.watched(),
      [this](std::uint32_t family, std::uint32_t slot) { return stream_->member_name(family, slot); },
      machine.get());
  if (has_several_readers_) runner_->name_least_members();
  sources_.order.observations = &observations;
  stream_ = order::open_stream(job_.cascade.alphabet, std::move(readers), sources_.order);
}

void LogRun::read_all() {
  while (const order::Batch* batch = stream_->next()) {
    take(*batch);
    if (visitor_->on_progress) visitor_->on_progress(first_event_);
    if (batch->ends_execution) {
      end_execution();
    } else if (interrupt_requested()) {
      throw Interrupted();
    }
    // Reading on would only meet again whatever ended the first reading early.
    if (reading_ == Reading::second &&
        ((skips_rest_ && !counts_) || (!has_read_all_ && first_event_ >= events_read_)))
      return;
  }
  if (reading_ != Reading::second) observations_.missing_sends += stream_->missing_sends();
  has_read_all_ = true;
}

void LogRun::take(const order::Batch& batch) {
  const BitColumns& values = runner_->run(batch);
  if (sources_.read.each && batch.count != 0) execution_file_ = file_order_.spot(*batch.details, 0).file;
  if (reading_ == Reading::second) {
    replay(batch, values);
  } else if (outward_.empty()) {
    visitor_->on_batch(batch, values);
    count(batch, values);
  } else {
    settle(batch, values);
  }
  first_event_ += batch.count;
}

void LogRun::replay(const order::Batch& batch, const BitColumns& values) {
  values_ = values;
  undecided_.reset(values.columns(), batch.count);
  settled_.apply(first_event_, batch.count, values_, undecided_);
  visitor_->on_batch(batch, values_);
  if (counts_) count(batch, values_);
}

void LogRun::settle(const order::Batch& batch, const BitColumns& values) {
  if (clock_ && is_live_ && has_several_readers_) clock_->note_events(batch, file_order_);
  if (batch.ends_execution) {
    if (clock_) clock_->end_execution();
    machine_->close(!observations_.cut_off);
  }
  if (is_live_) {
    late_ = open_events_.update(*machine_, outward_, &batch, first_event_);
    visitor_->on_batch(batch, values);
    count(batch, values);
    return count_late();
  }
  verdicts_.tally.add(job_, batch, values, files());
  if (visitor_->wants != Visitor::Wants::first_violation) return count_late();
  // Only what was certain by the event that made some violation certain counts, wherever the batch ends.
  const std::vector<Violation> at_once =
      find_violations(batch, values, std::vector<std::uint64_t>(job_.claims(), 1));
  EventNumber certain_at = at_once.empty() ? run::data::no_event : first_event_ + at_once[0].event;
  const auto late = std::ranges::find(machine_->verdicts(), Truth::no, &LateVerdict::value);
  if (late != machine_->verdicts().end()) certain_at = std::min(certain_at, late->settled_at);
  count_late(certain_at);
  if (certain_at == run::data::no_event) return;
  first_event_ += batch.count;
  throw Stopped();
}

void LogRun::count(const order::Batch& batch, const BitColumns& values) {
  if (!stop_) return verdicts_.tally.add(job_, batch, values, files());
  order::Batch head = batch;
  head.count = stop_->events;
  head.families.assign(head.families.size(), {});
  verdicts_.tally.add(job_, head, values);
  stop_now();
}

void LogRun::stop_now() {
  for (const LateViolation& violation : std::span(late_).first(stop_->late))
    ++verdicts_.tally.violations[violation.claim];
  throw Stopped();
}

void LogRun::count_late(EventNumber settled_up_to) {
  for (const LateVerdict& verdict : machine_->verdicts()) {
    if (verdict.value == Truth::yes || verdict.settled_at > settled_up_to) continue;
    const std::uint32_t column = outward_[verdict.output].column;
    if (!is_live_) settled_.add(column, verdict);
    if (column >= job_.claims()) continue;
    ++(verdict.value == Truth::no ? verdicts_.tally.violations : verdicts_.tally.undecided)[column];
    if (visitor_->witnesses != 0 && !is_live_ && verdict.witness != run::data::no_event)
      settled_.add_witness(column, verdict.event, verdict.witness, visitor_->witnesses);
  }
  machine_->verdicts().clear();
  late_.clear();
}

void LogRun::expire() {
  const std::optional<Decimal> now = is_live_ ? clock_->now() : std::nullopt;
  if (now) machine_->expire(*now - lateness_);
}

void LogRun::hand_over_late() {
  if (machine_->verdicts().empty()) return;
  late_ = open_events_.update(*machine_, outward_, nullptr, first_event_);
  if (!late_.empty() && visitor_->on_late) visitor_->on_late();
  if (stop_) stop_now();
  count_late();
}

void LogRun::end_execution() {
  if (counts_) {
    const std::vector<run::FinalVerdict> finals = runner_->finals();
    verdicts_.add_execution(finals);
    if (execution_file_ && !verdicts_.by_file.empty()) verdicts_.credit_file(*execution_file_, finals);
  }
  execution_file_.reset();
  runner_->reset();
}

}  // namespace hearsay::check
