#include "order/messages.h"

#include <algorithm>
#include <utility>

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

Messages::Messages(const Alphabet& alphabet, std::size_t files, const OrderOptions& options)
    : alphabet_(alphabet),
      allow_missing_sends_(options.allow_missing_sends),
      of_projections_(!options.projections.empty()),
      is_one_file_(files == 1 && !of_projections_),
      has_conditions_(std::ranges::any_of(
          alphabet.channels,
          [](const Channel& channel) { return channel.send.where || channel.receive.where; })),
      in_flight_(files),
      retries_(alphabet),
      send_ids_(alphabet, options.limits.members),
      receive_ids_(alphabet, options.limits.members) {
  clear();
}

void Messages::clear() {
  channels_.clear();
  for (const Channel& channel : alphabet_.channels) {
    Table& table =
        channels_.emplace_back(Table{.unicast = channel.unicast,
                                     .optional = channel.optional,
                                     .is_watched = channel.unicast && !is_one_file_ && !ends_apart_,
                                     .reuse = ReuseWatch(allow_missing_sends_)});
    if (channel.unicast && is_one_file_ && !ends_apart_) table.pairing.emplace(allow_missing_sends_);
  }
  std::ranges::fill(in_flight_, 0);
  retries_ = Retries(alphabet_);
}

const log::IdColumn& Messages::ids_at(std::uint32_t channel, const ChannelEnd& end,
                                      const log::Records& records, IdCombiner& combiner) {
  return combiner.combine(Carrier::channel(channel), end.fields, records,
                          end.where ? conditions_.column(*end.where) : nullptr);
}

void Messages::resolve(const log::Records& records, Batch& batch) {
  free_unused();
  if (has_conditions_) evaluate_conditions(alphabet_, records.tests, records.count, conditions_);
  batch.channels.resize(channels_.size());
  for (std::uint32_t index = 0; index < channels_.size(); ++index) {
    const Channel& channel = alphabet_.channels[index];
    Table& table = channels_[index];
    ChannelLinks& links = batch.channels[index];
    const log::IdColumn& all_sends = ids_at(index, channel.send, records, send_ids_);
    const log::IdColumn& sends = channel.retried ? retries_.drop_from(index, all_sends, batch) : all_sends;
    const log::IdColumn& receives = ids_at(index, channel.receive, records, receive_ids_);
    if (table.pairing) {
      for (const std::uint32_t slot : table.pairing->link(table.ids, sends, receives, links))
        table.reuse.note_guess(table.ids.text(slot));
    } else {
      const auto link_ids = ends_apart_ ? link_column_apart : link_column;
      link_ids(table.ids, sends, links.sends);
      link_ids(table.ids, receives, links.receives);
    }
    table.messages.resize(table.ids.slots());
    for (const Link link : links.sends) ++table.messages[link.slot].sends_to_come;
    for (const Link link : links.receives) ++table.messages[link.slot].receives_to_come;
  }
  retries_.end_members(batch);
}

// Joined projections come as one file, whose order means something only within a process.
std::uint32_t Messages::first_process(const Chunk& chunk, std::uint32_t event) {
  std::uint32_t process = 0;
  while (process < chunk.batch.on.columns() && !chunk.batch.on.get(process, event)) ++process;
  return process;
}

void Messages::keep_ends_apart() {
  ends_apart_ = true;
  clear();
}

std::optional<MessageName> Messages::find_guess() {
  free_unused();
  for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
    Table& table = channels_[channel];
    if (table.is_watched) table.reuse.release(table.ids, table.ids.known_slots());
    if (const std::optional<std::string>& id = table.reuse.guess()) return MessageName{channel, *id};
  }
  return std::nullopt;
}

void Messages::perform_in_order(Chunk& chunk) {
  chunk.index();
  for (std::uint32_t event = 0; event < chunk.batch.count; ++event) {
    for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
      Table& table = channels_[channel];
      for (const Link link : chunk.receives[channel].of(event)) {
        const Message& message = table.messages[link.slot];
        if (message.state == Message::State::sent) continue;
        if (!table.optional) {
          throw Error(location_of(*chunk.details, event),
                      describe({channel, link.slot}) + " is received, but is not in flight",
                      "feed each send before its receives, and receive a `unicast` message once");
        }
        if (message.sends_to_come == 0 && message.receives_to_come == 1) table.unused.push_back(link.slot);
      }
    }
    perform(chunk, event, 0, [](Message&) {}, 0);
  }
  if (!std::exchange(chunk.has_dropped, false)) return;
  for (ChannelLinks& links : chunk.batch.channels)
    std::erase_if(links.receives, [](Link link) { return link.slot == no_slot; });
}

std::uint32_t Messages::adopt(std::uint32_t channel, std::string_view id) {
  Table& table = channels_[channel];
  const std::uint32_t slot = table.ids.slot_of(id);
  table.messages.resize(table.ids.slots());
  if (table.pairing) table.pairing->adopt(slot);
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
    if (ends_apart_ || table.pairing) {
      if (ends_apart_) sort_free_slots(table.unused, table.messages.size());
      for (const std::uint32_t slot : table.unused) {
        table.ids.release(slot);
        table.messages[slot] = Message{};
      }
    } else {
      if (table.is_watched) table.reuse.release(table.ids, table.unused);
      table.ids.remove(table.unused);
    }
    table.unused.clear();
  }
}

std::string Messages::describe(MessageRef ref) const { return describe_message(alphabet_, name(ref)); }

void Messages::refuse_send(MessageRef ref, const Chunk& chunk, std::uint32_t event) {
  const auto error = (*this)[ref].state == Message::State::given_up ? sent_too_late : sent_twice;
  throw error(alphabet_, name(ref), location_of(*chunk.details, event));
}

void note_slots(Lifelines& lifelines, Messages& messages, Batch& batch) {
  for (std::uint32_t f = 0; f < batch.families.size(); ++f)
    batch.families[f].slots = lifelines.ids(f).slots();
  for (std::uint32_t c = 0; c < batch.channels.size(); ++c) batch.channels[c].slots = messages.ids(c).slots();
}

}  // namespace hearsay::order
