#include "check/settled_values.h"

namespace hearsay::check {

void SettledValues::add(std::uint32_t column, const run::data::LateVerdict& verdict) {
  Page& page = pages_[{verdict.event / page_events, column}];
  or_bit((verdict.value == run::data::Truth::no ? page.failed : page.undecided).data(),
         verdict.event % page_events);
}

void SettledValues::apply(EventNumber first, std::size_t count, BitColumns& values,
                          BitColumns& undecided) const {
  for (auto entry = pages_.lower_bound({first / page_events, 0}); entry != pages_.end(); ++entry) {
    const auto [number, column] = entry->first;
    const EventNumber base = number * page_events;
    if (base >= first + count) break;
    // An event before `first` wraps round to a large number.
    for_each_bit(entry->second.failed.data(), page_events, [&](std::size_t bit) {
      if (base + bit - first < count) put_bit(values.column(column), base + bit - first, false);
    });
    for_each_bit(entry->second.undecided.data(), page_events, [&](std::size_t bit) {
      if (base + bit - first < count) undecided.set(column, base + bit - first);
    });
  }
}

// Several files are listed in another order than they are checked in, so the first few are not enough.
void SettledValues::add_witness(std::uint32_t column, EventNumber event, EventNumber witness,
                                std::uint64_t wanted) {
  constexpr std::uint64_t least_kept = 100'000;
  std::map<EventNumber, EventNumber>& kept = witnesses_[column];
  kept[event] = witness;
  if (kept.size() > std::max(wanted, least_kept)) kept.erase(std::prev(kept.end()));
}

std::optional<EventNumber> SettledValues::witness(std::uint32_t column, EventNumber event) const {
  const auto kept = witnesses_.find(column);
  if (kept == witnesses_.end() || !kept->second.contains(event)) return std::nullopt;
  return kept->second.at(event);
}

}  // namespace hearsay::check
