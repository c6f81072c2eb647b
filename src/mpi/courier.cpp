#include "mpi/courier.h"

#include <algorithm>
#include <map>

namespace hearsay::mpi {

using order::Message;
using order::MessageRef;

Courier::Courier(const Task& task, World& world, order::Merger& merger, run::Runner& runner)
    : task_(task),
      world_(world),
      messages_(merger.messages()),
      room_(merger.room()),
      runner_(runner),
      codecs_(api::row_codecs(task.job.cascade, runner.layout())),
      directory_(task.job.cascade.alphabet, codecs_, task.logs.files, world) {
  messages_.export_to(exports_);
  merger.lifelines().on_first_sight([this](Line line, std::string_view id, const log::Records& records,
                                           std::uint32_t file, std::size_t event) {
    api::ByteWriter& out = note_to_keeper(world_, Note::claim, runner_.layout().number(line), id);
    out.number(issue(records.details, event));
    out.number(file);
  });
}

std::uint64_t Courier::issue(std::shared_ptr<const log::Details> details, std::size_t event) {
  tickets_[parity_].push_back({std::move(details), event});
  return (tickets_[parity_].size() - 1) * 2 + parity_;
}

void Courier::request(MessageRef ref) {
  Message& message = messages_[ref];
  if (message.receives_to_come == 0 || message.sends_to_come != 0 || message.requested ||
      message.state != Message::State::unsent) {
    return;
  }
  message.requested = true;
  note_to_keeper(world_, Note::request, ref.channel, id_of(ref)).number(ref.slot);
}

void Courier::request(const order::Batch& batch) {
  for (std::uint32_t channel = 0; channel < batch.channels.size(); ++channel) {
    for (const order::Link link : batch.channels[channel].receives) request(MessageRef{channel, link.slot});
  }
}

void Courier::export_sends() {
  for (auto& [ref, details, event] : exports_) {
    api::ByteWriter& out = note_to_keeper(world_, Note::send, ref.channel, id_of(ref));
    out.number(issue(std::move(details), event));
    const api::RowCodec& rows = codec(ref.channel);
    rows.pack(runner_.states()[rows.line()].row(ref.slot), out.extend(rows.bytes()));
    messages_.exported(ref);
  }
  exports_.clear();
}

Mood Courier::exchange(Mood mood) {
  mood = world_.exchange(mood);
  for (std::uint32_t writer = 0; writer < world_.size(); ++writer) take_notes(world_.from(writer), writer);
  parity_ ^= 1;
  tickets_[parity_].clear();
  return mood;
}

bool Courier::take_own_notes() {
  std::vector<std::byte>& notes = world_.to(world_.rank()).bytes();
  if (notes.empty()) return false;
  while (!notes.empty()) {
    own_notes_.clear();
    own_notes_.swap(notes);
    take_notes(api::ByteReader(own_notes_), world_.rank());
  }
  return true;
}

void Courier::take_notes(api::ByteReader in, std::uint32_t writer) {
  while (!in.done()) {
    const std::uint64_t head = in.number();
    const auto note = static_cast<Note>(head % note_kinds);
    const auto subject = static_cast<std::uint32_t>(head / note_kinds);
    if (note == Note::delivery) {
      take_delivery(subject, in);
    } else if (note == Note::missing) {
      missing_.push_back({subject, static_cast<std::uint32_t>(in.number())});
    } else if (note == Note::refusal) {
      const std::uint64_t number = in.number();
      const Ticket& ticket = tickets_[number % 2][number / 2];
      throw Error{order::location_of(*ticket.details, ticket.event), std::string(in.text()),
                  std::string(in.text())};
    } else {
      directory_.take(note, subject, in, writer);
    }
  }
  directory_.flush();
}

void Courier::take_delivery(std::uint32_t channel, api::ByteReader& in) {
  const MessageRef ref{channel, static_cast<std::uint32_t>(in.number())};
  const api::RowCodec& row = codec(channel);
  run::RowTable& rows = runner_.states()[row.line()];
  if (ref.slot >= rows.slots) rows.grow(messages_.ids(channel).slots());
  row.unpack(in.raw(row.bytes()).data(), rows.row(ref.slot));
  messages_.arrive(ref);
  if (messages_[ref].waiters != order::no_slot) room_.wake(messages_[ref]);
}

void Courier::explain_standstill() {
  const std::vector<order::HeldSend> held = room_.held_sends();
  for (const order::HeldSend& send : held) {
    note_to_keeper(world_, Note::promise, send.send.message.channel, id_of(send.send.message));
  }
  exchange({});
  directory_.report_missing();
  if (!exchange({}).sent) refuse_cycle(held);
  std::ranges::sort(missing_);
  if (!task_.logs.order.allow_missing_sends) {
    for (const order::Stuck& receive : room_.unsent_receives()) {
      if (std::ranges::binary_search(missing_, receive.message)) throw order::never_sent(messages_, receive);
    }
  }
  for (const MessageRef ref : std::exchange(missing_, {})) {
    messages_[ref].state = Message::State::given_up;
    room_.wake(messages_[ref]);
  }
}

// All ranks walk together from a message to the one that holds its send back, until one comes round again.
void Courier::refuse_cycle(const std::vector<order::HeldSend>& held) {
  using Name = std::pair<std::uint64_t, std::string>;
  const auto name = [&](const order::Stuck& stuck) {
    return Name{stuck.message.channel, id_of(stuck.message)};
  };
  std::map<Name, const order::HeldSend*> senders;
  for (const order::HeldSend& send : held) senders.emplace(name(send.send), &send);
  std::map<Name, std::string> places;
  Name current;
  for (const order::HeldSend* own = held.empty() ? nullptr : held.data();;) {
    for (std::uint32_t other = 0; other < world_.size() && own != nullptr; ++other) {
      const Location receiver = order::location_of(*own->receive.details, own->receive.event);
      api::ByteWriter& out = world_.to(other);
      out.text(order::place_of(*own->send.details, own->send.event));
      out.number(own->receive.message.channel);
      out.text(id_of(own->receive.message));
      out.text(receiver.file);
      out.number(receiver.line);
    }
    world_.exchange();
    std::uint32_t writer = 0;
    while (writer + 1 < world_.size() && world_.from(writer).done()) ++writer;
    api::ByteReader in = world_.from(writer);
    places.emplace(current, in.text());
    current = Name{in.number(), in.text()};
    if (const auto known = places.find(current); known != places.end()) {
      throw order::causal_cycle(
          {std::string(in.text()), in.number()},
          order::describe_message(task_.job.cascade.alphabet.channels[current.first], current.second),
          known->second);
    }
    const auto found = senders.find(current);
    own = found == senders.end() ? nullptr : found->second;
  }
}

}  // namespace hearsay::mpi
