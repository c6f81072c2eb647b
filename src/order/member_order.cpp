#include "order/member_order.h"

#include <algorithm>
#include <utility>

namespace hearsay::order {

MemberOrder::MemberOrder(std::size_t processes, std::size_t families)
    : clocks_(processes, std::vector<std::uint64_t>(processes)), families_(families) {}

std::optional<std::uint32_t> MemberOrder::tick(const BitColumns& on, std::size_t event) {
  std::optional<std::uint32_t> first;
  for (std::uint32_t process = 0; process < clocks_.size(); ++process) {
    if (!on.get(process, event)) continue;
    if (!first) first = process;
    std::vector<std::uint64_t>& joined = clocks_[*first];
    std::ranges::transform(joined, clocks_[process], joined.begin(), std::ranges::max);
    ++joined[process];
  }
  for (std::uint32_t process = 0; process < clocks_.size(); ++process) {
    if (on.get(process, event) && process != *first) clocks_[process] = clocks_[*first];
  }
  return first;
}

std::optional<MemberOrder::Fault> MemberOrder::step(std::uint32_t family, Link link, std::uint32_t process,
                                                    const IdTable& ids) {
  Epoch& last = families_[family].last[link.slot];
  if (last == 0) last = families_[family].ended.find(ids.text(link.slot)).value_or(0);
  const auto last_process = static_cast<std::uint32_t>(last % clocks_.size());
  if (clocks_[process][last_process] < last / clocks_.size()) return Fault{family, link, last_process};
  last = clocks_[process][process] * clocks_.size() + process;
  return std::nullopt;
}

std::optional<MemberOrder::Fault> MemberOrder::first_unordered(const Batch& batch, std::size_t count,
                                                               const std::vector<const IdTable*>& tables) {
  for (std::size_t family = 0; family < families_.size(); ++family)
    families_[family].last.resize(tables[family]->slots());
  for (std::uint32_t event = 0; event < count; ++event) {
    const std::optional<std::uint32_t> process = tick(batch.on, event);
    for (std::uint32_t family = 0; family < families_.size(); ++family) {
      const FamilyLinks& links = batch.families[family];
      for (const Link link : std::ranges::equal_range(links.members, event, {}, &Link::event)) {
        if (!process) break;
        if (const std::optional<Fault> fault = step(family, link, *process, *tables[family])) return fault;
      }
      for (const Link link : std::ranges::equal_range(links.ended, event, {}, &Link::event)) {
        if (const Epoch last = std::exchange(families_[family].last[link.slot], 0))
          families_[family].ended.put(tables[family]->text(link.slot), last);
      }
    }
  }
  return std::nullopt;
}

}  // namespace hearsay::order
