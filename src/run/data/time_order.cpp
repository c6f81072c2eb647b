#include "run/data/time_order.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace hearsay::run::data {

TimeOrder::TimeOrder(const cascade::Cascade& cascade) : alphabet_(cascade.alphabet) {
  for (const cascade::Stage& stage : cascade.stages) {
    if (stage.kind != cascade::StageKind::data) continue;
    const logic::DataOperator& data = cascade.data.operators[stage.data];
    const bool is_known = std::ranges::any_of(
        watched_, [&](const Watched& known) { return known.user->carrier == data.carrier; });
    if (data.has_window() && !is_known) watched_.push_back({&data, {Decimal::infinity(true)}});
  }
}

[[gnu::flatten]] void TimeOrder::check(const FieldValues& fields) {
  const order::Batch& batch = fields.batch();
  for (Watched& watched : watched_) {
    const auto pass = [&](std::uint32_t slot, std::uint32_t event) {
      if (fields.time(event) < watched.latest[slot]) refuse(fields, watched, event);
      watched.latest[slot] = fields.time(event);
    };
    const Carrier carrier = watched.user->carrier;
    if (carrier.kind == Carrier::Kind::process) {
      for_each_bit(batch.on.column(carrier.index), batch.count, [&](std::size_t event) { pass(0, event); });
      continue;
    }
    const order::FamilyLinks& links = batch.families[carrier.index];
    watched.latest.resize(std::max<std::size_t>(watched.latest.size(), links.slots), Decimal::infinity(true));
    for (const order::Link link : links.members) pass(link.slot, link.event);
    for (const order::Link link : links.ended) watched.latest[link.slot] = Decimal::infinity(true);
  }
}

void TimeOrder::refuse(const FieldValues& fields, const Watched& watched, std::uint32_t event) const {
  const std::string along = alphabet_.implicit_process
                                ? ""
                                : fmt::format(" on `{}`", carrier_name(alphabet_, watched.user->carrier));
  throw Error(fields.locate(event),
              fmt::format("this event's time is earlier than that of the one before it{}, but `{}` in `{}` "
                          "needs times in order",
                          along, shortened(watched.user->text, 80), watched.user->owner),
              fmt::format("if the lines are out of order, give --sort-by {}",
                          alphabet_.fields[*alphabet_.time_field].flat()));
}

void TimeOrder::serialize(Archive& archive) {
  for (Watched& watched : watched_)
    archive.by_slot(watched.user->carrier, watched.latest, Decimal::infinity(true));
}

}  // namespace hearsay::run::data
