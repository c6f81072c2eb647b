#include "mpi/router.h"

#include <algorithm>

namespace hearsay::mpi {

using order::Link;
using order::Message;
using order::MessageRef;

Router::Router(const Task& task, World& world, order::Merger& merger, run::Runner& runner,
               order::Stamps& stamps)
    : task_(task),
      world_(world),
      merger_(merger),
      messages_(merger.messages()),
      stamps_(stamps),
      directory_(task, world) {
  for (std::uint32_t channel = 0; channel < task.job.cascade.alphabet.channels.size(); ++channel) {
    const Carrier carrier = Carrier::channel(channel);
    channels_.push_back({{task.job.cascade, runner.layout(), carrier}, runner.states()[carrier]});
  }
  messages_.keep_ends_apart();
  if (task.matches_late) merger.room().list_awaited_in(awaited_);
  const auto begin = [this, &runner](Carrier carrier, std::string_view id, const log::Records& records,
                                     std::uint32_t file, std::size_t event) {
    note_to_owner(world_, Note::claim, runner.layout().number(carrier), id, file)
        .word(issue(records.details, event));
  };
  const auto end = [this, &runner](Carrier carrier, std::string_view id) {
    note_to_owner(world_, Note::end, runner.layout().number(carrier), id, 0);
  };
  merger.lifelines().set_listener({begin, end});
}

std::uint32_t Router::issue(std::shared_ptr<const log::Details> details, std::size_t event) {
  tickets_[parity_].push_back({std::move(details), event});
  return (tickets_[parity_].size() - 1) * 2 + parity_;
}

void Router::announce(const order::Chunk& chunk, std::uint32_t file) {
  for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
    ChannelState& state = channels_[channel];
    state.ends.resize(messages_.ids(channel).slots());
    if (task_.matches_late) state.late_ends.resize(state.ends.size());
    state.rows.grow(state.ends.size());
    announce_ends(Note::send, channel, chunk.batch.channels[channel].sends, file);
    announce_ends(Note::receive, channel, chunk.batch.channels[channel].receives, file);
  }
}

void Router::announce_ends(Note note, std::uint32_t channel, const std::vector<Link>& links,
                           std::uint32_t file) {
  ChannelState& state = channels_[channel];
  for (const Link link : links) {
    state.ends[link.slot] = {.is_send = note == Note::send};
    if (task_.matches_late) {
      state.late_ends[link.slot] = {file, turns_++};
    } else {
      tell_owner(note, {channel, link.slot}).number(file);
    }
  }
}

serial::ByteWriter& Router::announce_late(Note note, MessageRef ref) {
  LateEnd& end = channels_[ref.channel].late_ends[ref.slot];
  end.announced = true;
  serial::ByteWriter& out = tell_owner(note, ref);
  out.number(end.file);
  out.number(end.turn);
  return out;
}

void Router::join_local_ends(order::Chunk& chunk) {
  for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
    for (Link& link : chunk.batch.channels[channel].receives) {
      End& end = channels_[channel].ends[link.slot];
      end.started = true;
      if (end.local_send != order::no_slot)
        messages_.discard({channel, std::exchange(link.slot, end.local_send)});
    }
  }
}

void Router::dispatch(const order::Batch& batch) {
  for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
    std::vector<End>& ends = channels_[channel].ends;
    for (const Link link : batch.channels[channel].sends) {
      AddressList& routes = ends[link.slot].routes;
      while (!routes.empty()) deliver({channel, link.slot}, pool_.pop(routes));
      if (!task_.matches_late) continue;
      const auto [chunk, event] = merger_.selection().locate(link.event);
      announce_late(Note::send, {channel, link.slot}).word(issue(chunk->details, event));
    }
    if (messages_.unicast(channel)) continue;
    for (const Link link : batch.channels[channel].receives) {
      if (!ends[link.slot].is_send) messages_.discard({channel, link.slot});
    }
  }
  world_.send_express();
}

bool Router::collect() {
  const serial::ByteReader in = world_.take_express();
  take_notes(in, world_.rank());
  return !in.done();
}

void Router::deliver(MessageRef send, Address receiver) {
  const ChannelState& state = channels_[send.channel];
  const order::Stamp stamp = stamps_.of_message(send.channel, send.slot);
  if (receiver.rank == world_.rank()) {
    std::copy_n(state.rows.row(send.slot), state.rows.words, state.rows.row(receiver.slot));
    arrive({send.channel, receiver.slot}, stamp);
  } else {
    // A run that matches late writes to owners as events happen, which it cannot do in the middle of a round.
    serial::ByteWriter& out =
        task_.matches_late ? world_.to(receiver.rank) : world_.express_to(receiver.rank);
    begin_note(out, Note::delivery, send.channel);
    out.word(receiver.slot);
    out.number(stamp);
    state.codec.pack(state.rows.row(send.slot), out.extend(state.codec.bytes()));
  }
  if (messages_.unicast(send.channel)) messages_.discard(send);
}

void Router::arrive(MessageRef receive, order::Stamp stamp) {
  stamps_.of_message(receive.channel, receive.slot) = stamp;
  messages_.arrive(receive);
  if (messages_[receive].waiters != order::no_slot) merger_.room().wake(messages_[receive]);
}

RoundStatus Router::exchange(RoundStatus status, const std::function<void()>& on_delivery) {
  for (const MessageRef receive : awaited_) {
    if (!channels_[receive.channel].late_ends[receive.slot].announced) announce_late(Note::receive, receive);
  }
  awaited_.clear();
  if (directory_.needs_restart()) status.needs_restart = true;
  status = world_.exchange(status, on_delivery);
  if (status.needs_restart) throw RestartNeeded();
  for (std::uint32_t writer = 0; writer < world_.size(); ++writer) take_notes(world_.from(writer), writer);
  directory_.answer();
  parity_ ^= 1;
  tickets_[parity_].clear();
  return status;
}

void Router::take_notes(serial::ByteReader in, std::uint32_t writer) {
  while (!in.done()) {
    const std::uint64_t head = in.number();
    const auto note = static_cast<Note>(head % note_kinds);
    const auto subject = static_cast<std::uint32_t>(head / note_kinds);
    if (note == Note::delivery) {
      const MessageRef receive{subject, in.word()};
      arrive(receive, in.number());
      const ChannelState& state = channels_[subject];
      state.codec.unpack(in.raw(state.codec.bytes()).data(), state.rows.row(receive.slot));
    } else if (note == Note::route) {
      take_route(subject, in);
    } else if (note == Note::missing) {
      missing_.push_back({subject, in.word()});
    } else if (note == Note::refusal) {
      const std::uint32_t number = in.word();
      const Ticket& ticket = tickets_[number % 2][number / 2];
      throw Error{order::location_of(*ticket.details, ticket.event), std::string(in.text()),
                  std::string(in.text())};
    } else {
      directory_.take(note, subject, in, writer);
    }
  }
}

void Router::take_route(std::uint32_t channel, serial::ByteReader& in) {
  const MessageRef send{channel, in.word()};
  const Address receiver{static_cast<std::uint32_t>(in.number()), in.word()};
  std::vector<End>& ends = channels_[channel].ends;
  if (receiver.rank == world_.rank() && !ends[receiver.slot].started) {
    ends[receiver.slot].local_send = send.slot;
    ++messages_[send].receives_to_come;
  } else if (messages_[send].state == Message::State::sent) {
    deliver(send, receiver);
  } else {
    pool_.push(ends[send.slot].routes, receiver);
  }
}

std::vector<MessageRef> Router::find_missing(const std::vector<order::Stuck>& receives) {
  for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
    for (std::uint32_t slot = 0; slot < channels_[channel].ends.size(); ++slot) {
      if (messages_[{channel, slot}].sends_to_come != 0) tell_owner(Note::promise, {channel, slot});
    }
  }
  for (const order::Stuck& receive : receives) tell_owner(Note::query, receive.message);
  exchange({});
  exchange({});
  std::ranges::sort(missing_);
  return std::exchange(missing_, {});
}

void Router::give_up(MessageRef receive) {
  tell_owner(Note::give_up, receive);
  messages_[receive].state = Message::State::given_up;
  merger_.room().wake(messages_[receive]);
}

}  // namespace hearsay::mpi
