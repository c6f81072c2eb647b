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

Trace::Trace(const Compiled& spec)
    : spec_(spec),
      lifelines_(spec.cascade.alphabet, {}, {.limits = spec.limits}),
      messages_(spec.cascade.alphabet, 1),
      runner_(
          spec.cascade, run::EngineKind::block, spec.watched,
          [this](std::uint32_t family, std::uint32_t slot) { return lifelines_.member_name(family, slot); }) {
  chunk_.details = std::make_shared<Numbering>(events_);
}

void Trace::check_intact() const {
  if (broken_) throw Error("the monitor stopped at an earlier error", "call reset() or restore()");
}

Verdicts Trace::run(log::Records& records) {
  check_intact();
  broken_ = true;
  order::Batch& batch = chunk_.batch;
  records.details = chunk_.details;
  batch.count = records.count;
  lifelines_.resolve(records, 0, batch);
  if (!spec_.channels.empty()) {
    messages_.resolve(records, batch);
    deliver_messages();
  }
  order::note_slots(lifelines_, messages_, batch);
  std::swap(batch.tests, records.tests);
  const BitColumns& values = runner_.run(batch);
  std::swap(batch.tests, records.tests);
  lifelines_.release_ended(batch);
  events_ += batch.count;
  broken_ = false;
  return spec_.verdicts(values, batch.count);
}

void Trace::deliver_messages() {
  chunk_.index();
  for (std::uint32_t event = 0; event < chunk_.batch.count; ++event) {
    if (const std::optional<order::MessageRef> unsent = messages_.first_unsent(chunk_, event)) {
      throw Error(order::location_of(*chunk_.details, event),
                  messages_.describe(*unsent) + " is received, but is not in flight",
                  "feed each send before its receives, and receive a `unicast` message once");
    }
    messages_.perform(chunk_, event, 0, [](order::Message&) {});
  }
}

std::vector<Final> Trace::finals() {
  check_intact();
  return spec_.named(runner_.finals());
}

void Trace::reset() {
  lifelines_.clear();
  messages_.clear();
  runner_.reset();
  events_ = 0;
  broken_ = false;
}

order::IdTable& Trace::ids(Carrier carrier) {
  return carrier.kind == Carrier::Kind::family ? lifelines_.ids(carrier.index) : messages_.ids(carrier.index);
}

// The count of events; each carrier's rows, with their ids if it has any; then the members that have ended.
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
  for (const run::MemberCount& member_count : runner_.ended()) {
    out.number(member_count.members);
    out.number(member_count.names.size());
    for (const std::string& name : member_count.names) out.text(name);
  }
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
  for (run::MemberCount& member_count : runner_.ended()) {
    member_count.members = in.number();
    for (std::uint64_t left = in.number(); left > 0; --left) member_count.names.emplace_back(in.text());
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
