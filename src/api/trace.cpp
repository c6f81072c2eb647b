#include "api/trace.h"

#include <utility>

namespace hearsay::api {

/// Errors place an event by its number in the trace.
class Trace::Numbering final : public log::Details {
 public:
  explicit Numbering(const std::uint64_t& earlier) : earlier_(earlier) {}
  log::Origin origin(std::size_t event) const override { return {"event", earlier_ + event + 1}; }
  log::Position position(std::size_t event) const override { return {"event", earlier_ + event + 1}; }
  log::FieldTexts fields(std::size_t /*event*/) const override { return {}; }

 private:
  const std::uint64_t& earlier_;
};

Trace::Trace(const Compiled& spec, const MonitorOptions& options)
    : spec_(spec),
      lifelines_(spec.cascade.alphabet, {}, {.limits = spec.limits}),
      messages_(spec.cascade.alphabet, 1, {.limits = spec.limits}),
      value_fields_(spec.cascade.alphabet),
      machine_(make_machine(options)),
      runner_(
          spec.cascade, run::EngineKind::block, spec.watched,
          [this](std::uint32_t family, std::uint32_t slot) { return lifelines_.member_name(family, slot); },
          machine_.get()) {
  chunk_.details = std::make_shared<Numbering>(events_);
  chunk_.batch.details = chunk_.details.get();
}

void Trace::check_intact() const {
  if (broken_) throw Error("the monitor stopped at an earlier error", "call reset() or restore()");
}

std::unique_ptr<run::data::Machine> Trace::make_machine(const MonitorOptions& options) {
  const cascade::Cascade& cascade = spec_.cascade;
  if (!cascade.has_data()) return nullptr;
  if (options.lateness) lateness_ = logic::read_lateness(*options.lateness, cascade.data);
  run::data::MachineOptions chosen{
      spec_.limits, {options.date_order, options.time_format}, {}, lateness_.has_value(), lateness_};
  for (std::size_t rule = 0; rule < cascade.rules.size(); ++rule) {
    if (!cascade.rules[rule].outward) continue;
    outward_rules_.push_back(rule);
    chosen.outputs.push_back(*cascade.rules[rule].outward);
  }
  return std::make_unique<run::data::Machine>(cascade, std::move(chosen));
}

const BitColumns& Trace::run(log::Records& records) {
  check_intact();
  if (is_finished_) throw Error("the trace has been finished", "call reset() to begin another");
  broken_ = true;
  order::Batch& batch = chunk_.batch;
  records.details = chunk_.details;
  batch.count = records.count;
  lifelines_.resolve(records, 0, batch);
  if (!spec_.channels.empty()) {
    messages_.resolve(records, batch);
    messages_.perform_in_order(chunk_);
  }
  order::note_slots(lifelines_, messages_, batch);
  const auto exchange_columns = [&] {
    std::swap(batch.tests, records.tests);
    value_fields_.swap(records, batch);
  };
  exchange_columns();
  const BitColumns& values = runner_.run(batch);
  exchange_columns();
  lifelines_.release_ended(batch);
  const std::uint64_t first = std::exchange(events_, events_ + batch.count);
  if (!outward_rules_.empty()) {
    values_ = values;
    note_ignored(records.ignored_times);
    take_verdicts(first);
  }
  broken_ = false;
  return outward_rules_.empty() ? values : values_;
}

void Trace::note_ignored(const log::IdColumn& times) {
  for (const log::Id& id : times.ids) {
    const std::optional<Decimal> time = machine_->note_time(times.text(id), "event");
    if (time && lateness_) machine_->expire(*time - *lateness_);
  }
}

// The machine numbers events across traces, and a monitor within one.
void Trace::take_verdicts(std::uint64_t first) {
  late_.clear();
  for (const run::data::LateVerdict& verdict : machine_->verdicts()) {
    if (verdict.value == run::data::Truth::yes) continue;
    const std::uint64_t event = verdict.event - (machine_->events() - events_);
    if (event >= first) {
      values_.set(outward_rules_[verdict.output], event - first);
    } else {
      late_.push_back({outward_rules_[verdict.output], event, verdict.value == run::data::Truth::undecided});
    }
  }
  machine_->verdicts().clear();
  machine_->opened().clear();
}

void Trace::finish() {
  check_intact();
  is_finished_ = true;
  if (outward_rules_.empty()) return;
  broken_ = true;
  machine_->close(true);
  take_verdicts(events_);
  broken_ = false;
}

std::vector<Final> Trace::finals() {
  check_intact();
  return spec_.named(runner_.finals());
}

void Trace::reset() {
  lifelines_.clear();
  messages_.clear();
  runner_.reset();
  late_.clear();
  events_ = 0;
  broken_ = is_finished_ = false;
}

order::IdTable& Trace::ids(Carrier carrier) {
  return carrier.kind == Carrier::Kind::family ? lifelines_.ids(carrier.index) : messages_.ids(carrier.index);
}

// The count of events; each carrier's rows, with their ids if it has any; the members that have ended; and
// for a spec that is not finite, its data.
void Trace::save(serial::ByteWriter& out) {
  check_intact();
  messages_.free_unused();
  out.number(events_);
  for (const run::RowCodec& codec : spec_.codecs) {
    const Carrier carrier = codec.carrier();
    const run::RowTable& rows = runner_.states()[carrier];
    if (carrier.kind == Carrier::Kind::process || carrier.kind == Carrier::Kind::log) {
      codec.pack(rows.row(0), out.extend(codec.bytes()));
      continue;
    }
    const std::vector<std::uint32_t> slots = ids(carrier).known_slots();
    out.number(slots.size());
    for (const std::uint32_t slot : slots) {
      out.text(ids(carrier).text(slot));
      codec.pack(rows.row(slot), out.extend(codec.bytes()));
    }
  }
  messages_.retries().save(out, lifelines_);
  for (const run::MemberCount& member_count : runner_.ended()) {
    out.number(member_count.members);
    out.number(member_count.names.size());
    for (const std::string& name : member_count.names) out.text(name);
  }
  if (!machine_) return;
  run::data::Archive archive(out, [this](Carrier carrier) { return ids(carrier).known_slots(); });
  archive(is_finished_, *machine_);
}

void Trace::load(serial::ByteReader& in) {
  events_ = in.number();
  for (const run::RowCodec& codec : spec_.codecs) {
    const Carrier carrier = codec.carrier();
    if (carrier.kind == Carrier::Kind::process || carrier.kind == Carrier::Kind::log) {
      load_row(in, carrier, 0);
      continue;
    }
    for (std::uint64_t left = in.number(); left > 0; --left) {
      const std::string_view id = in.text();
      load_row(in, carrier,
               carrier.kind == Carrier::Kind::family ? ids(carrier).slot_of(id)
                                                     : messages_.adopt(carrier.index, id));
    }
  }
  messages_.retries().load(in, lifelines_);
  for (run::MemberCount& member_count : runner_.ended()) {
    member_count.members = in.number();
    for (std::uint64_t left = in.number(); left > 0; --left) member_count.names.emplace_back(in.text());
  }
  if (machine_) {
    // A new table gives out its slots in ascending order, so they are listed as they were saved.
    run::data::Archive archive(in, [this](Carrier carrier) { return ids(carrier).known_slots(); });
    archive(is_finished_, *machine_);
  }
  if (!in.done()) serial::ByteReader::refuse();
}

void Trace::load_row(serial::ByteReader& in, Carrier carrier, std::uint32_t slot) {
  const run::RowCodec& codec = spec_.codec(carrier);
  run::RowTable& rows = runner_.states()[carrier];
  rows.grow(slot + 1);
  codec.unpack(in.raw(codec.bytes()).data(), rows.row(slot));
  if (!codec.is_sound(rows.row(slot))) serial::ByteReader::refuse();
}

}  // namespace hearsay::api
