#include "mpi/directory.h"

#include <algorithm>
#include <utility>

#include "order/messages.h"

namespace hearsay::mpi {

using order::no_slot;

api::ByteWriter& note_to_keeper(World& world, Note note, std::uint64_t subject, std::string_view id) {
  const std::uint64_t keeper = (order::hash_id(id, 0) >> 32) * world.size() >> 32;
  api::ByteWriter& out = begin_note(world.to(keeper), note, subject);
  out.text(id);
  return out;
}

Directory::Directory(const Alphabet& alphabet, const std::vector<api::RowCodec>& codecs,
                     const std::vector<std::string>& files, World& world)
    : alphabet_(alphabet), files_(files), world_(world) {
  for (const api::RowCodec& codec : codecs) {
    if (codec.line().kind == Line::Kind::channel) {
      shelves_.push_back({.row_bytes = codec.bytes()});
    } else {
      homes_.push_back({codec.line()});
    }
  }
}

void Directory::take(Note note, std::uint32_t subject, api::ByteReader& in, std::uint32_t writer) {
  constexpr std::size_t most_held = 32;
  Held& held = held_.emplace_back(Held{note, subject, writer, in.text()});
  (note == Note::claim ? homes_[subject].ids : shelves_[subject].ids).prefetch(held.id);
  if (note != Note::promise) held.number = in.number();
  if (note == Note::claim) held.file = static_cast<std::uint32_t>(in.number());
  if (note == Note::send) held.row = in.raw(shelves_[subject].row_bytes);
  if (held_.size() == most_held) flush();
}

void Directory::flush() {
  for (const Held& held : held_) {
    if (held.note == Note::send) {
      send(held);
    } else if (held.note == Note::request) {
      request(held);
    } else if (held.note == Note::claim) {
      claim(held);
    } else {
      const std::uint32_t slot = slot_of(held.subject, held.id);
      shelves_[held.subject].entries[slot].promised = true;
    }
  }
  held_.clear();
}

std::uint32_t Directory::slot_of(std::uint32_t channel, std::string_view id) {
  Shelf& shelf = shelves_[channel];
  const std::uint32_t slot = shelf.ids.slot_of(id);
  if (slot == shelf.entries.size()) {
    shelf.entries.emplace_back();
    shelf.rows.resize(shelf.entries.size() * shelf.row_bytes);
  }
  return slot;
}

void Directory::send(const Held& note) {
  const std::uint32_t channel = note.subject;
  Shelf& shelf = shelves_[channel];
  const std::uint32_t slot = slot_of(channel, note.id);
  Entry& entry = shelf.entries[slot];
  const Channel& declared = alphabet_.channels[channel];
  if (entry.sent) {
    return refuse(note.writer, note.number,
                  order::sent_twice({}, order::describe_message(declared, note.id)));
  }
  while (entry.first.rank != no_slot) {
    deliver(channel, pop_request(entry), note.row);
    if (declared.unicast) return drop_if_idle(channel, slot);
  }
  entry.sent = true;
  std::ranges::copy(note.row, shelf.rows.data() + slot * shelf.row_bytes);
}

void Directory::request(const Held& note) {
  const std::uint32_t channel = note.subject;
  Shelf& shelf = shelves_[channel];
  const std::uint32_t slot = slot_of(channel, note.id);
  const Request request{note.writer, static_cast<std::uint32_t>(note.number)};
  Entry& entry = shelf.entries[slot];
  if (entry.sent) {
    deliver(channel, request, {shelf.rows.data() + slot * shelf.row_bytes, shelf.row_bytes});
    entry.sent = !alphabet_.channels[channel].unicast;
    return drop_if_idle(channel, slot);
  }
  if (entry.first.rank == no_slot) {
    entry.first = request;
    return;
  }
  if (entry.more == no_slot) {
    if (free_crowds_.empty()) {
      free_crowds_.push_back(static_cast<std::uint32_t>(crowds_.size()));
      crowds_.emplace_back();
    }
    entry.more = free_crowds_.back();
    free_crowds_.pop_back();
  }
  crowds_[entry.more].push_back(request);
}

Directory::Request Directory::pop_request(Entry& entry) {
  const Request first = std::exchange(entry.first, {});
  if (entry.more == no_slot) return first;
  std::vector<Request>& crowd = crowds_[entry.more];
  entry.first = crowd.back();
  crowd.pop_back();
  if (crowd.empty()) free_crowds_.push_back(std::exchange(entry.more, no_slot));
  return first;
}

void Directory::deliver(std::uint32_t channel, Request request, api::Bytes row) {
  api::ByteWriter& out = begin_note(world_.to(request.rank), Note::delivery, channel);
  out.number(request.slot);
  out.raw(row);
}

void Directory::drop_if_idle(std::uint32_t channel, std::uint32_t slot) {
  Shelf& shelf = shelves_[channel];
  if (shelf.entries[slot].sent || shelf.entries[slot].first.rank != no_slot) return;
  shelf.ids.forget(slot);
  shelf.ids.release(slot);
}

void Directory::claim(const Held& note) {
  Homes& homes = homes_[note.subject];
  const std::uint32_t slot = homes.ids.slot_of(note.id);
  if (slot == homes.files.size()) return homes.files.push_back(note.file);
  refuse(note.writer, note.number,
         order::shared_lifeline(alphabet_, homes.line, note.id, {}, files_[homes.files[slot]]));
}

void Directory::refuse(std::uint32_t rank, std::uint64_t ticket, const Error& error) {
  api::ByteWriter& out = begin_note(world_.to(rank), Note::refusal, 0);
  out.number(ticket);
  out.text(error.cause());
  out.text(error.remedy());
}

void Directory::report_missing() {
  for (std::uint32_t channel = 0; channel < shelves_.size(); ++channel) {
    for (const std::uint32_t slot : shelves_[channel].ids.known_slots()) {
      Entry& entry = shelves_[channel].entries[slot];
      const bool promised = std::exchange(entry.promised, false);
      while (!promised && entry.first.rank != no_slot) {
        const Request request = pop_request(entry);
        begin_note(world_.to(request.rank), Note::missing, channel).number(request.slot);
      }
      drop_if_idle(channel, slot);
    }
  }
}

}  // namespace hearsay::mpi
