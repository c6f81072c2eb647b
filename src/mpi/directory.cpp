#include "mpi/directory.h"

#include <algorithm>
#include <utility>

#include "order/messages.h"

namespace hearsay::mpi {

Directory::Directory(const Task& task, World& world) : task_(task), world_(world) {
  const Alphabet& alphabet = task.job.cascade.alphabet;
  for (const Carrier carrier : all_carriers(alphabet)) {
    if (carrier.kind == Carrier::Kind::channel) {
      shelves_.push_back({.unicast = alphabet.channels[carrier.index].unicast});
    } else {
      homes_.push_back({carrier});
    }
  }
}

void Directory::take(Note note, std::uint32_t subject, serial::ByteReader& in, std::uint32_t writer) {
  Taken& added = taken(note).emplace_back();
  added.id = in.text();
  added.subject = subject;
  added.writer = writer;
  added.number = in.word();
  if (note == Note::claim || (note == Note::send && task_.careful)) added.ticket = in.word();
  has_notes_ = true;
}

template <class Act>
void Directory::for_each_entry(Note note, Act&& act) {
  constexpr std::size_t lookahead = 16;
  std::vector<Taken>& notes = taken(note);
  for (std::size_t at = 0; at < notes.size(); ++at) {
    if (at + lookahead < notes.size())
      shelves_[notes[at + lookahead].subject].ids.prefetch(notes[at + lookahead].id);
    Shelf& shelf = shelves_[notes[at].subject];
    const std::uint32_t slot = shelf.ids.slot_of(notes[at].id);
    if (slot == shelf.entries.size()) shelf.entries.emplace_back();
    if (!std::exchange(shelf.entries[slot].touched, true)) shelf.touched.push_back(slot);
    act(notes[at], shelf.entries[slot]);
  }
  notes.clear();
}

void Directory::answer() {
  if (!std::exchange(has_notes_, false)) return;
  // The later file is the one to blame, as in `check`.
  std::ranges::stable_sort(taken(Note::claim), {}, &Taken::number);
  for (const Taken& note : std::exchange(taken(Note::claim), {})) claim(note);

  for_each_entry(Note::give_up, [&](const Taken& /*note*/, Entry& entry) {
    entry.given_up = true;
    while (!entry.receivers.empty()) pool_.pop(entry.receivers);
  });
  for_each_entry(Note::send, [&](const Taken& note, Entry& entry) { send(note, entry); });
  for_each_entry(Note::receive, [&](const Taken& note, Entry& entry) { receive(note, entry); });
  for_each_entry(Note::promise, [](const Taken& /*note*/, Entry& entry) { entry.promised = true; });
  for_each_entry(Note::query, [&](const Taken& note, const Entry& entry) {
    if (entry.promised || entry.sender.exists()) return;
    begin_note(world_.to(note.writer), Note::missing, note.subject).word(note.number);
  });
  for (Shelf& shelf : shelves_) forget_idle_entries(shelf);
}

void Directory::send(const Taken& note, Entry& entry) {
  if (entry.sender.exists() || entry.spent || entry.given_up) {
    confused_ = !task_.careful;
    if (confused_) return;
    const std::string message =
        order::describe_message(task_.job.cascade.alphabet.channels[note.subject], note.id);
    return refuse(note, entry.given_up ? order::sent_too_late({}, message) : order::sent_twice({}, message));
  }
  entry.sender = {note.writer, note.number};
  while (entry.sender.exists() && !entry.receivers.empty())
    route(note.subject, entry, pool_.pop(entry.receivers));
}

void Directory::receive(const Taken& note, Entry& entry) {
  if (entry.sender.exists()) return route(note.subject, entry, {note.writer, note.number});
  const bool has_rival = shelves_[note.subject].unicast && (entry.spent || !entry.receivers.empty());
  if (has_rival && !task_.careful) confused_ = true;
  pool_.push(entry.receivers, {note.writer, note.number});
}

void Directory::route(std::uint32_t channel, Entry& entry, Address receiver) {
  serial::ByteWriter& out = begin_note(world_.to(entry.sender.rank), Note::route, channel);
  out.word(entry.sender.slot);
  out.number(receiver.rank);
  out.word(receiver.slot);
  if (!shelves_[channel].unicast) return;
  entry.sender = {};
  entry.spent = true;
}

void Directory::forget_idle_entries(Shelf& shelf) {
  std::size_t idle = 0;
  for (const std::uint32_t slot : shelf.touched) {
    Entry& entry = shelf.entries[slot];
    entry.touched = entry.spent = entry.promised = false;
    shelf.touched[idle] = slot;
    idle += !entry.sender.exists() && entry.receivers.empty() && !entry.given_up ? 1 : 0;
  }
  shelf.ids.remove(std::span(shelf.touched).first(idle));
  shelf.touched.clear();
}

void Directory::claim(const Taken& note) {
  Homes& homes = homes_[note.subject];
  const std::uint32_t slot = homes.ids.slot_of(note.id);
  if (slot == homes.files.size()) return homes.files.push_back(note.number);
  refuse(note, order::shared_lifeline(task_.job.cascade.alphabet, homes.carrier, note.id, {},
                                      task_.logs.files[homes.files[slot]]));
}

void Directory::refuse(const Taken& note, const Error& error) {
  serial::ByteWriter& out = begin_note(world_.to(note.writer), Note::refusal, 0);
  out.word(note.ticket);
  out.text(error.cause());
  out.text(error.remedy());
}

}  // namespace hearsay::mpi
