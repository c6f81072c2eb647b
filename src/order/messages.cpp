#include "order/messages.h"

#include <algorithm>

namespace hearsay::order {

Messages::Messages(const Alphabet& alphabet, std::size_t files) : alphabet_(alphabet), in_flight_(files) {
  clear();
}

void Messages::clear() {
  channels_.clear();
  for (const Channel& channel : alphabet_.channels) channels_.push_back({.unicast = channel.unicast});
  std::ranges::fill(in_flight_, 0);
}

void Messages::resolve(const log::Records& records, Batch& batch) {
  free_unused();
  batch.channels.resize(channels_.size());
  for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
    Table& table = channels_[channel];
    ChannelLinks& links = batch.channels[channel];
    link_column(table.ids, records.ids[alphabet_.channels[channel].send_field], links.sends);
    link_column(table.ids, records.ids[alphabet_.channels[channel].receive_field], links.receives);
    table.messages.resize(table.ids.slots());
    for (const Link link : links.sends) ++table.messages[link.slot].sends_to_come;
    for (const Link link : links.receives) ++table.messages[link.slot].receives_to_come;
  }
}

std::uint32_t Messages::adopt(std::uint32_t channel, std::string_view id) {
  Table& table = channels_[channel];
  const std::uint32_t slot = table.ids.slot_of(id);
  table.messages.resize(table.ids.slots());
  arrive({channel, slot});
  return slot;
}

void Messages::arrive(MessageRef ref) {
  Message& message = (*this)[ref];
  message.state = Message::State::sent;
  message.requested = false;
  message.sender = 0;
  in_flight_.front() += unicast(ref.channel) ? 1 : 0;
}

bool Messages::leaves(MessageRef ref, const Chunk& chunk, std::uint32_t event) {
  Message& message = (*this)[ref];
  if (unicast(ref.channel) && message.receives_to_come != 0 && !message.requested) return false;
  exports_->push_back({ref, chunk.details, event});
  message.leaving = unicast(ref.channel);
  return message.leaving;
}

void Messages::exported(MessageRef ref) {
  if (!unicast(ref.channel)) return;
  (*this)[ref].leaving = false;
  note_if_unused(channels_[ref.channel], ref.slot);
}

void Messages::note_if_unused(Table& table, std::uint32_t slot) {
  if (table.messages[slot].sends_to_come != 0 || table.messages[slot].receives_to_come != 0) return;
  table.unused.push_back(slot);
}

void Messages::free_unused() {
  for (Table& table : channels_) {
    table.ids.remove(table.unused);
    table.unused.clear();
  }
}

void Messages::receive(Table& table, Chunk& chunk, Link& link) {
  Message& message = table.messages[link.slot];
  --message.receives_to_come;
  if (message.state == Message::State::given_up) {
    message.claimed = false;
    link.slot = no_slot;
    chunk.has_dropped = true;
    ++dropped_receives_;
  } else if (table.unicast) {
    message.claimed = false;
    message.state = Message::State::unsent;
    --in_flight_[message.sender];
    note_if_unused(table, link.slot);
  }
}

std::string Messages::describe(MessageRef ref) const {
  return describe_message(alphabet_.channels[ref.channel], channels_[ref.channel].ids.text(ref.slot));
}

void Messages::refuse_send(MessageRef ref, const Chunk& chunk, std::uint32_t event) {
  Location location = location_of(*chunk.details, event);
  if ((*this)[ref].state == Message::State::given_up) {
    throw Error(std::move(location),
                describe(ref) + " is sent here, but was taken for missing when too many events waited",
                "raise the limit with --max-waiting");
  }
  throw sent_twice(std::move(location), describe(ref));
}

std::string describe_message(const Channel& channel, std::string_view id) {
  return "message " + quoted_id(id) + " of channel " + quoted_id(channel.name);
}

Error sent_twice(Location location, const std::string& message) {
  return {std::move(location), message + " is sent twice",
          "give each message an id of its own, and log a retransmission under a new one"};
}

void note_slots(Lifelines& lifelines, Messages& messages, Batch& batch) {
  for (std::uint32_t f = 0; f < batch.families.size(); ++f)
    batch.families[f].slots = lifelines.ids(f).slots();
  for (std::uint32_t c = 0; c < batch.channels.size(); ++c) batch.channels[c].slots = messages.ids(c).slots();
}

}  // namespace hearsay::order
