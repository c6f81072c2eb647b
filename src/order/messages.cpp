#include "order/messages.h"

#include <algorithm>

namespace hearsay::order {

namespace {

// Neighbours in a file then get neighbouring slots, which the cache likes. Where few are free, it is not
// worth it.
void sort_free_slots(std::vector<std::uint32_t>& free, std::size_t slots) {
  if (free.size() < words_for(slots)) return;
  std::vector<Word> bits(words_for(slots));
  for (const std::uint32_t slot : free) or_bit(bits.data(), slot);
  auto place = free.rbegin();
  for_each_bit(bits.data(), slots, [&](std::uint32_t slot) { *place++ = slot; });
}

}  // namespace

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
    const auto link_ids = ends_apart_ ? link_column_apart : link_column;
    link_ids(table.ids, records.ids[alphabet_.channels[channel].send.fields[0]], links.sends);
    link_ids(table.ids, records.ids[alphabet_.channels[channel].receive.fields[0]], links.receives);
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
  message.sender = 0;
  in_flight_.front() += unicast(ref.channel) ? 1 : 0;
}

void Messages::free_unused() {
  for (Table& table : channels_) {
    if (ends_apart_) {
      sort_free_slots(table.unused, table.messages.size());
      for (const std::uint32_t slot : table.unused) {
        table.ids.release(slot);
        table.messages[slot] = Message{};
      }
    } else {
      table.ids.remove(table.unused);
    }
    table.unused.clear();
  }
}

std::string Messages::describe(MessageRef ref) const {
  return describe_message(alphabet_.channels[ref.channel], channels_[ref.channel].ids.text(ref.slot));
}

void Messages::refuse_send(MessageRef ref, const Chunk& chunk, std::uint32_t event) {
  const auto error = (*this)[ref].state == Message::State::given_up ? sent_too_late : sent_twice;
  throw error(location_of(*chunk.details, event), describe(ref));
}

std::string describe_message(const Channel& channel, std::string_view id) {
  return "message " + quoted_id(id) + " of channel " + quoted_id(channel.name);
}

Error sent_twice(Location location, const std::string& message) {
  return {std::move(location), message + " is sent twice",
          "give each message an id of its own, and log a retransmission under a new one"};
}

Error sent_too_late(Location location, const std::string& message) {
  return {std::move(location),
          message + " is sent here, but was taken for missing when too many events waited",
          "raise the limit with --max-waiting"};
}

void note_slots(Lifelines& lifelines, Messages& messages, Batch& batch) {
  for (std::uint32_t f = 0; f < batch.families.size(); ++f)
    batch.families[f].slots = lifelines.ids(f).slots();
  for (std::uint32_t c = 0; c < batch.channels.size(); ++c) batch.channels[c].slots = messages.ids(c).slots();
}

}  // namespace hearsay::order
