// Why waiting events can never go on.
#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.h"
#include "order/waiting_room.h"

namespace hearsay::order {

Error never_sent(const Messages& messages, const Stuck& receive) {
  return {
      location_of(*receive.details, receive.event),
      messages.describe(receive.message) + " is received here but never sent" +
          (messages.unicast(receive.message.channel) ? ", or was already received: the channel is `unicast`"
                                                     : ""),
      "add the sender's log, or use --allow-missing-sends if the log begins mid-run"};
}

Error causal_cycle(Location receiver, const std::string& message, const std::string& sender) {
  return {std::move(receiver),
          fmt::format("a causal cycle: {} is received here, but its send at {} depends on this event",
                      message, sender),
          "check that each lifeline's events stand in order (--sort-by sorts them) and that no id is reused"};
}

std::vector<Stuck> WaitingRoom::unsent_receives() {
  std::vector<Stuck> receives;
  for (const std::uint32_t node : by_arrival()) {
    for (const MessageRef ref : awaited_by(node))
      receives.push_back({ref, nodes_[node].chunk->details.get(), nodes_[node].event});
  }
  return receives;
}

std::vector<HeldSend> WaitingRoom::held_sends() {
  std::vector<HeldSend> held;
  std::vector<Stuck> causes(nodes_.size());
  for (const std::uint32_t node : by_arrival()) {
    const Node& waiter = nodes_[node];
    const log::Details* details = waiter.chunk->details.get();
    if (waiter.earlier == 0) causes[node] = {awaited_by(node).front(), details, waiter.event};
    for (std::uint32_t at = waiter.later; at != no_slot; at = edges_[at].next)
      causes[edges_[at].waiter] = causes[node];
    for (std::uint32_t channel = 0; channel < waiter.chunk->sends.size(); ++channel) {
      for (const Link link : waiter.chunk->sends[channel].of(waiter.event)) {
        held.push_back({{{channel, link.slot}, details, waiter.event}, causes[node]});
      }
    }
  }
  return held;
}

void WaitingRoom::refuse_stuck() {
  for (const Stuck& receive : unsent_receives()) {
    if (messages_[receive.message].sends_to_come == 0) throw never_sent(messages_, receive);
  }
  const std::vector<HeldSend> held = held_sends();
  std::map<MessageRef, HeldSend> senders;
  for (const HeldSend& send : held) senders.emplace(send.send.message, send);
  // Every awaited message has a held send, so going from each to the receive that holds it comes round.
  Stuck receive = held.front().receive;
  for (std::set<MessageRef> seen; seen.insert(receive.message).second;)
    receive = senders.at(receive.message).receive;
  const Stuck& send = senders.at(receive.message).send;
  throw causal_cycle(location_of(*receive.details, receive.event), messages_.describe(receive.message),
                     place_of(*send.details, send.event));
}

void WaitingRoom::refuse_full(Location location, std::size_t limit) {
  std::string cause = fmt::format("more than {} would wait for a send", counted(limit, "event"));
  if (const std::vector<std::uint32_t> nodes = by_arrival(); !nodes.empty()) {
    location = location_of(*nodes_[nodes.front()].chunk->details, nodes_[nodes.front()].event);
    cause += "; this one has waited longest, for " + messages_.describe(awaited_by(nodes.front()).front());
  }
  throw Error(
      std::move(location), std::move(cause),
      "give each host's log as a file of its own, use --allow-missing-sends if the log begins mid-run, "
      "or raise the limit with --max-waiting");
}

}  // namespace hearsay::order
