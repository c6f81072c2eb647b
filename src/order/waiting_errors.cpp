// Why waiting events can never go on.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "order/waiting_room.h"

namespace hearsay::order {
namespace {

/// The processes and families that two events have a lifeline of in common.
std::vector<Carrier> common_carriers(const Chunk& a, std::uint32_t a_event, const Chunk& b,
                                     std::uint32_t b_event) {
  std::vector<Carrier> common;
  for (std::uint32_t process = 0; process < a.batch.on.columns(); ++process) {
    if (a.batch.on.get(process, a_event) && b.batch.on.get(process, b_event))
      common.push_back(Carrier::process(process));
  }
  for (std::uint32_t family = 0; family < a.members.size(); ++family) {
    std::set<std::uint32_t> slots;
    for (const Link link : a.members[family].of(a_event)) slots.insert(link.slot);
    if (std::ranges::any_of(b.members[family].of(b_event),
                            [&](Link link) { return slots.contains(link.slot); }))
      common.push_back(Carrier::family(family));
  }
  return common;
}

}  // namespace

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
        held.push_back({{{channel, link.slot}, details, waiter.event}, causes[node], node});
      }
    }
  }
  return held;
}

// Along the steps that held_sends() followed. Sorting is to blame for a step from one file to another, or
// else for one against a file's order; if there is neither, all the lifelines on the way are named.
std::vector<Carrier> WaitingRoom::sorted_lifelines(const std::vector<std::uint32_t>& senders) const {
  std::vector<std::uint32_t> before(nodes_.size(), no_slot);
  for (const std::uint32_t node : by_arrival()) {
    for (std::uint32_t at = nodes_[node].later; at != no_slot; at = edges_[at].next)
      before[edges_[at].waiter] = node;
  }
  std::set<Carrier> across_files;
  std::set<Carrier> reordered;
  std::set<Carrier> others;
  for (const std::uint32_t sender : senders) {
    for (std::uint32_t node = sender; before[node] != no_slot; node = before[node]) {
      const Node& earlier = nodes_[before[node]];
      const Node& later = nodes_[node];
      const log::Position from = earlier.chunk->details->position(earlier.event);
      const log::Position to = later.chunk->details->position(later.event);
      std::set<Carrier>& kind = from.file != to.file        ? across_files
                                : from.ordinal > to.ordinal ? reordered
                                                            : others;
      for (const Carrier carrier : common_carriers(*earlier.chunk, earlier.event, *later.chunk, later.event))
        kind.insert(carrier);
    }
  }
  const std::set<Carrier>& blamed = !across_files.empty() ? across_files
                                    : !reordered.empty()  ? reordered
                                                          : others;
  return {blamed.begin(), blamed.end()};
}

void WaitingRoom::refuse_stuck(const std::optional<Location>& cut, bool is_sorted) {
  const Alphabet& alphabet = messages_.alphabet();
  for (const Stuck& receive : unsent_receives()) {
    if (messages_[receive.message].sends_to_come == 0 && !messages_.may_be_missing(receive.message.channel))
      throw never_sent(alphabet, messages_.name(receive.message), receive.location(), cut);
  }
  const std::vector<HeldSend> held = held_sends();
  // Uses of one id may have several slots, so here a message goes by its slot.
  const auto key = [](const Stuck& end) {
    return MessageName{end.message.channel, std::to_string(end.message.slot)};
  };
  std::vector<Dependency> dependencies;
  dependencies.reserve(held.size());
  for (const HeldSend& send : held) dependencies.push_back({key(send.send), key(send.receive)});
  const std::vector<std::size_t> cycle = find_cycle(dependencies);

  CycleCause cause;
  std::vector<std::uint32_t> senders;
  for (const std::size_t step : cycle) {
    senders.push_back(held[step].node);
    if (messages_.was_received(held[step].send.message))
      cause.reused = messages_.name(held[step].send.message);
  }
  if (is_sorted) cause.sorted = sorted_lifelines(senders);
  const Stuck& receive = held[cycle.front()].receive;
  const Stuck& send = held[cycle[1 % cycle.size()]].send;
  throw causal_cycle(alphabet, messages_.name(receive.message), receive.location(),
                     place_of(*send.details, send.event), cause);
}

void WaitingRoom::refuse_full(Location location, std::size_t limit) {
  std::string cause = fmt::format("more than {} would wait for a send", counted(limit, "event"));
  std::string remedy =
      "give each host's log as a file of its own, use --allow-missing-sends if the log begins mid-run, ";
  if (const std::vector<std::uint32_t> nodes = by_arrival(); !nodes.empty()) {
    const MessageRef awaited = awaited_by(nodes.front()).front();
    location = location_of(*nodes_[nodes.front()].chunk->details, nodes_[nodes.front()].event);
    cause += "; this one has waited longest, for " + messages_.describe(awaited);
    if (messages_.alphabet().channels[awaited.channel].optional) {
      remedy =
          "an `optional` message is known to be unsent only at the end of the log; use "
          "--allow-missing-sends to stop waiting at the limit, ";
    }
  }
  throw Error(std::move(location), std::move(cause), remedy + "or raise the limit with --max-waiting");
}

}  // namespace hearsay::order
