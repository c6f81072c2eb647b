#include "run/data/machine.h"

#include <algorithm>
#include <random>

#include "log/fields/terms.h"
#include "run/data/obligations.h"
#include "run/data/time_order.h"

namespace hearsay::run::data {

using logic::DataFunction;
using logic::Reach;

/// What outlasts a trace.
struct Machine::Totals {
  ValueWarnings warnings;
  std::vector<OwnWitnesses> own_witnesses;
};

struct Machine::Trace {
  /// How far a stage has come in the batch.
  struct Progress {
    std::uint32_t event = 0;
    std::uint32_t lane = 0;
  };

  explicit Trace(Machine& machine)
      : fields(machine.cascade_, machine.options_.times, machine.totals_->warnings),
        terms(machine.cascade_, machine.options_.limits, fields, machine.seed_),
        time_order(machine.cascade_),
        gates(machine.options_.live),
        by_number(machine.cascade_.data.operators.size()),
        taps(by_number.size()),
        totals(by_number.size()) {
    for (const cascade::Stage& stage : machine.cascade_.stages) {
      if (stage.kind == cascade::StageKind::data)
        by_number[stage.data] = operators.emplace_back(make(stage.data)).get();
    }
    if (!machine.options_.outputs.empty())
      obligations.emplace(terms, gates, taps, machine.options_.outputs, machine.totals_->own_witnesses);
  }

  std::unique_ptr<Operator> make(std::uint32_t index) {
    const logic::DataOperator& data = terms.cascade().data.operators[index];
    if (data.outward && data.aggregate != logic::Aggregate::none && !data.threshold) {
      auto made = std::make_unique<TraceTotals>(index, terms);
      totals[index] = made.get();
      return made;
    }
    if (data.outward || data.kind == DataFunction::Kind::tap) {
      std::unique_ptr<Tap> made =
          data.outward ? make_outward_operator(index, data) : std::make_unique<Tap>(index, terms);
      taps[index] = made.get();
      return made;
    }
    if (data.kind == DataFunction::Kind::relation) return make_relation(index, terms);
    if (data.reach == Reach::causal) return make_before(index, terms);
    return data.carrier.kind == Carrier::Kind::channel ? make_senders(index, terms)
                                                       : make_lifeline_past(index, terms);
  }

  std::unique_ptr<Tap> make_outward_operator(std::uint32_t index, const logic::DataOperator& data) {
    if (data.kind == DataFunction::Kind::relation) return make_closing_relation(index, terms, gates, totals);
    if (data.threshold) return make_threshold(index, terms, gates);
    switch (data.reach) {
      case Reach::causal: return make_after(index, terms, gates);
      case Reach::concurrent:
        if (data.other) return make_concurrent(index, terms, gates);
        if (!race_clocks) race_clocks = std::make_shared<ChainClocks>(terms.cascade().alphabet);
        return make_races(index, terms, gates, race_clocks);
      case Reach::anywhere: return make_concurrent(index, terms, gates);
      case Reach::step:
      case Reach::lifeline: break;
    }
    return (data.carrier.kind == Carrier::Kind::channel ? make_receivers : make_lifeline_future)(index, terms,
                                                                                                 gates);
  }

  [[noreturn]] void refuse_overflow(std::uint32_t event) const {
    throw Error(fields.locate(std::min<std::size_t>(event, fields.batch().count - 1)),
                std::string(log::overflow_cause), std::string(log::overflow_remedy));
  }

  FieldValues fields;
  Terms terms;
  TimeOrder time_order;
  Gates gates;
  std::shared_ptr<ChainClocks> race_clocks;
  std::vector<std::unique_ptr<Operator>> operators;
  // By operator; null for those that no stage has, or of another kind.
  std::vector<Operator*> by_number;
  std::vector<Tap*> taps;
  std::vector<TraceTotals*> totals;
  std::vector<Progress> progress;
  std::optional<Obligations> obligations;
  Decimal greatest_time = Decimal::infinity(true);
  bool has_batch = false;
};

const logic::DataOperator* operator_across_lifelines(const cascade::Cascade& cascade) {
  for (const cascade::Stage& stage : cascade.stages) {
    if (stage.kind != cascade::StageKind::data) continue;
    const logic::DataOperator& data = cascade.data.operators[stage.data];
    const bool on_lifeline =
        (data.reach == Reach::step || data.reach == Reach::lifeline) &&
        (data.carrier.kind == Carrier::Kind::process || data.carrier.kind == Carrier::Kind::family);
    if (data.kind == DataFunction::Kind::modality && !on_lifeline) return &data;
  }
  return nullptr;
}

Machine::Machine(const cascade::Cascade& cascade, MachineOptions options)
    : cascade_(cascade), options_(std::move(options)), totals_(std::make_unique<Totals>()) {
  std::random_device random;
  seed_ = std::uint64_t{random()} << 32 | random();
  totals_->own_witnesses.resize(cascade.data.operators.size());
  trace_ = std::make_unique<Trace>(*this);
}

Machine::~Machine() = default;

void Machine::reset() { trace_ = std::make_unique<Trace>(*this); }

void Machine::start(const order::Batch& batch) {
  Trace& trace = *trace_;
  trace.has_batch = batch.count != 0;
  if (!trace.has_batch) return;
  trace.terms.start(batch);
  trace.time_order.check(trace.fields);
  trace.progress.assign(trace.by_number.size(), {});
  for (const std::unique_ptr<Operator>& stage : trace.operators) stage->start();
}

void Machine::run(const cascade::Stage& stage, std::size_t events, std::span<const Column> inputs,
                  std::span<Word* const> outputs) {
  Trace& trace = *trace_;
  Trace::Progress& progress = trace.progress[stage.data];
  Lanes lanes{progress.lane, static_cast<std::uint32_t>(events), nullptr, inputs, outputs};
  progress.event += events;
  if (stage.family != cascade::no_family) {
    const std::vector<order::Link>& links = trace.terms.batch().families[stage.family].members;
    const auto first = links.begin() + progress.lane;
    lanes.links = links.data();
    lanes.count =
        std::ranges::lower_bound(first, links.end(), progress.event, {}, &order::Link::event) - first;
  }
  progress.lane += lanes.count;
  for (Word* output : outputs) std::fill_n(output, words_for(lanes.count), 0);
  try {
    trace.by_number[stage.data]->run(lanes);
  } catch (const Overflow&) {
    trace.refuse_overflow(trace.terms.last_event());
  }
}

void Machine::finish() {
  if (!trace_->has_batch) return;
  if (trace_->obligations) judge_outward();
  for (const std::unique_ptr<Operator>& stage : trace_->operators) stage->finish();
  events_ += trace_->terms.batch().count;
}

void Machine::judge_outward() {
  Trace& trace = *trace_;
  const std::size_t known = trace.gates.verdicts().size();
  const bool has_times = cascade_.alphabet.time_field.has_value();
  std::uint32_t event = 0;
  trace.obligations->start();
  try {
    for (const std::size_t count = trace.terms.batch().count; event < count; ++event) {
      trace.gates.set_current(events_ + event);
      trace.obligations->step(event, options_.live ? &opened_ : nullptr);
      if (!has_times) continue;
      trace.greatest_time = std::max(trace.greatest_time, trace.fields.time(event));
      if (!options_.live) continue;
      if (options_.lateness) trace.gates.expire(trace.greatest_time - *options_.lateness);
      if (!trace.gates.take_late_witness() || totals_->warnings.by_topic.contains("late")) continue;
      totals_->warnings.by_topic["late"] = {
          trace.fields.locate(event), "this event meets a deadline that had already been taken as missed",
          "lines came out of the order of their times; give --lateness as much time as a line can lag, or "
          "check the file when it is complete"};
    }
  } catch (const Overflow&) {
    trace.refuse_overflow(event);
  }
  trace.obligations->finish();
  order_verdicts(known);
}

// Tables hand them over in an order that depends on the seed.
void Machine::order_verdicts(std::size_t from) {
  std::ranges::sort(std::span(verdicts()).subspan(from), {}, [](const LateVerdict& verdict) {
    return std::tuple(verdict.settled_at, verdict.event, verdict.output);
  });
}

std::vector<LateVerdict>& Machine::verdicts() { return trace_->gates.verdicts(); }

Decimal Machine::time(std::uint32_t event) const { return trace_->fields.time(event); }

std::optional<Decimal> Machine::note_time(std::string_view text, std::string_view file) {
  const std::optional<Decimal> time = trace_->fields.other_time(text, file);
  if (time) trace_->greatest_time = std::max(trace_->greatest_time, *time);
  return time;
}

Decimal& Machine::greatest_time() { return trace_->greatest_time; }

void Machine::expire(Decimal time) {
  const std::size_t known = verdicts().size();
  trace_->gates.expire(time);
  order_verdicts(known);
}

void Machine::close(bool is_complete) {
  const std::size_t known = verdicts().size();
  if (trace_->obligations) trace_->obligations->close({is_complete, trace_->greatest_time});
  order_verdicts(known);
}

std::vector<Warning> Machine::warnings() const {
  std::vector<Warning> all;
  all.reserve(totals_->warnings.by_topic.size());
  for (const auto& [topic, warning] : totals_->warnings.by_topic) all.push_back(warning);
  return all;
}

bool Machine::was_always_own_witness(std::uint32_t data_operator) const {
  const OwnWitnesses counts = totals_->own_witnesses[data_operator];
  return counts.asked != 0 && counts.own == counts.asked;
}

Remarks Machine::remarks() const {
  Remarks remarks{totals_->warnings.by_topic};
  for (const OwnWitnesses counts : totals_->own_witnesses)
    remarks.own_witnesses.emplace_back(counts.asked, counts.own);
  return remarks;
}

void Machine::set_remarks(const Remarks& remarks) {
  totals_->warnings.by_topic = remarks.warnings;
  for (std::size_t at = 0; at < remarks.own_witnesses.size(); ++at)
    totals_->own_witnesses[at] = {remarks.own_witnesses[at].first, remarks.own_witnesses[at].second};
}

Terms& Machine::terms() { return trace_->terms; }

std::optional<Decimal> Machine::trace_total(std::uint32_t aggregate, const Digest* key) {
  return trace_->totals[aggregate]->total(key != nullptr ? std::optional(*key) : std::nullopt);
}

void Machine::serialize(Archive& archive) {
  archive(seed_, events_);
  if (archive.loading()) reset();
  archive(trace_->fields, trace_->time_order, trace_->gates, trace_->greatest_time);
  for (const std::unique_ptr<Operator>& stage : trace_->operators) stage->serialize(archive);
  trace_->gates.set_current(events_ == 0 ? 0 : events_ - 1);
}

}  // namespace hearsay::run::data
