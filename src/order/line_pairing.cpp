#include "order/line_pairing.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <cassert>
#include <string_view>
#include <utility>

namespace hearsay::order {
namespace {

/// For each send, whether the next line here with its id receives it. An event receives before it sends.
std::vector<bool> received_next(const log::IdColumn& sends, const log::IdColumn& receives) {
  std::vector<bool> answers(sends.ids.size());
  boost::unordered_flat_map<std::string_view, bool, std::hash<std::string_view>> next_receives;
  std::size_t receive = receives.ids.size();
  for (std::size_t send = sends.ids.size(); send-- > 0;) {
    for (; receive > 0 && receives.ids[receive - 1].event > sends.ids[send].event; --receive)
      next_receives[receives.text(receives.ids[receive - 1])] = true;
    answers[send] = std::exchange(next_receives[sends.text(sends.ids[send])], false);
  }
  return answers;
}

}  // namespace

std::vector<std::uint32_t> LinePairing::link(IdTable& ids, const log::IdColumn& sends,
                                             const log::IdColumn& receives, ChannelLinks& links) {
  links.sends.resize(sends.ids.size());
  links.receives.resize(receives.ids.size());
  std::vector<std::uint32_t> doubtful;
  std::vector<bool> is_taken;
  if (may_begin_mid_run_) is_taken = received_next(sends, receives);
  for (std::size_t send = 0, receive = 0; send < sends.ids.size() || receive < receives.ids.size();) {
    if (receive == receives.ids.size() ||
        (send < sends.ids.size() && sends.ids[send].event < receives.ids[receive].event)) {
      const bool may_pair = !may_begin_mid_run_ || !is_taken[send];
      links.sends[send] = {sends.ids[send].event, take(ids, sends, send, State::sent, may_pair)};
      ++send;
      continue;
    }
    const std::uint32_t slot = take(ids, receives, receive, State::received, true);
    links.receives[receive] = {receives.ids[receive].event, slot};
    ++receive;
    if (!may_begin_mid_run_) continue;
    const bool is_early = uses_[slot].state == State::received;
    if (is_early ? early_receives_.put(ids.text(slot), 0) : early_receives_.find(ids.text(slot)))
      doubtful.push_back(slot);
  }
  return doubtful;
}

// The slot of a send or a receive. A send that may not pair leaves the receives before it without a sender.
std::uint32_t LinePairing::take(IdTable& ids, const log::IdColumn& column, std::size_t at, State end,
                                bool may_pair) {
  std::uint32_t first = ids.slot_of(column, column.ids[at]);
  if (!may_pair && first < uses_.size() && uses_[first].state == State::received) {
    abandon_queue(ids, first);
    first = ids.slot_of(column, column.ids[at]);
  }
  if (first >= uses_.size() || uses_[first].state == State::closed) {
    begin_queue(first, end);
    return first;
  }
  if (uses_[first].state == end) {
    const std::uint32_t added = ids.keep(column, column.ids[at]);
    begin_queue(added, end);
    uses_[added].is_premature = end == State::sent;
    uses_[std::exchange(uses_[first].last, added)].next = added;
    return added;
  }
  Use& use = uses_[first];
  if (use.next == no_slot) {
    ids.forget(first);
  } else {
    assert(uses_[use.next].state == use.state);
    ids.pass_on(first, use.next);
    uses_[use.next].last = use.last;
  }
  // Only a send has to wait for the receipt of the one before it.
  if (std::exchange(use.state, State::closed) == State::received) use.next = no_slot;
  return first;
}

void LinePairing::begin_queue(std::uint32_t slot, State end) {
  if (slot >= uses_.size()) uses_.resize(slot + 1);
  uses_[slot] = {.last = slot, .state = end};
}

void LinePairing::abandon_queue(IdTable& ids, std::uint32_t first) {
  ids.forget(first);
  for (std::uint32_t slot = first; slot != no_slot;) slot = std::exchange(uses_[slot], {}).next;
}

}  // namespace hearsay::order
