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
  if (note == Note::send) return send(subject, in, writer);
  if (note == Note::request) return request(subject, in, writer);
  if (note == Note::claim) return claim(homes_[subject], in, writer);
  const std::uint32_t slot = slot_of(subject, in.text());
  shelves_[subject].entries[slot].promised = true;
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

void Directory::send(std::uint32_t channel, api::ByteReader& in, std::uint32_t writer) {
  Shelf& shelf = shelves_[channel];
  const std::uint32_t slot = slot_of(channel, in.text());
  const std::uint64_t ticket = in.number();
  const api::Bytes row = in.raw(shelf.row_bytes);
  Entry& entry = shelf.entries[slot];
  const Channel& declared = alphabet_.channels[channel];
  if (entry.sent) {
    return refuse(writer, ticket,
                  order::sent_twice({}, order::describe_message(declared, shelf.ids.text(slot))));
  }
  while (entry.first.rank != no_slot) {
    deliver(channel, pop_request(entry), row);
    if (declared.unicast) return drop_if_idle(channel, slot);
  }
  entry.sent = true;
  std::ranges::copy(row, shelf.rows.data() + slot * shelf.row_bytes);
}

void Directory::request(std::uint32_t channel, api::ByteReader& in, std::uint32_t writer) {
  Shelf& shelf = shelves_[channel];
  const std::uint32_t slot = slot_of(channel, in.text());
  const Request request{writer, static_cast<std::uint32_t>(in.number())};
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

void Directory::claim(Homes& homes, api::ByteReader& in, std::uint32_t writer) {
  const std::string_view id = in.text();
  const std::uint64_t ticket = in.number();
  const auto file = static_cast<std::uint32_t>(in.number());
  const std::uint32_t slot = homes.ids.slot_of(id);
  if (slot == homes.files.size()) return homes.files.push_back(file);
  refuse(writer, ticket, order::shared_lifeline(alphabet_, homes.line, id, {}, files_[homes.files[slot]]));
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
