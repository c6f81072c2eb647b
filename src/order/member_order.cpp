#include "order/member_order.h"

#include <algorithm>

namespace hearsay::order {

MemberOrder::MemberOrder(std::size_t processes, std::size_t families)
    : clocks_(processes, std::vector<std::uint64_t>(processes)), ids_(families), last_(families) {}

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

std::optional<MemberOrder::Fault> MemberOrder::first_unordered(const Batch& batch, std::size_t count,
                                                               const std::vector<const IdTable*>& tables) {
  std::vector<std::size_t> next_member(last_.size());
  for (std::size_t event = 0; event < count; ++event) {
    const std::optional<std::uint32_t> process = tick(batch.on, event);
    for (std::uint32_t family = 0; family < last_.size(); ++family) {
      const std::vector<Link>& members = batch.families[family].members;
      for (std::size_t& at = next_member[family]; at < members.size() && members[at].event == event; ++at) {
        if (!process) continue;
        const std::uint32_t slot = ids_[family].slot_of(tables[family]->text(members[at].slot));
        last_[family].resize(ids_[family].slots());
        Stamp& last = last_[family][slot];
        if (clocks_[*process][last.process] < last.time) return Fault{family, members[at], last.process};
        last = {*process, clocks_[*process][*process]};
      }
    }
  }
  return std::nullopt;
}

}  // namespace hearsay::order
