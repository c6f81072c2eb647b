#include "mpi/directory.h"

#include <algorithm>
#include <utility>

#include "order/lifelines.h"

namespace hearsay::mpi {

Directory::Directory(const Task& task, World& world) : task_(task), world_(world) {
  const Alphabet& alphabet = task.job.cascade.alphabet;
  for (const Carrier carrier : all_carriers(alphabet)) {
    if (carrier.kind == Carrier::Kind::channel) {
      messages_.push_back({.unicast = alphabet.channels[carrier.index].unicast,
                           .reuse = order::ReuseWatch(task.logs.order.allow_missing_sends)});
    } else {
      lifelines_.push_back({carrier});
    }
  }
}

void Directory::take(Note note, std::uint32_t subject, serial::ByteReader& in, std::uint32_t writer) {
  Taken& added = taken(note).emplace_back();
  added.id = in.text();
  added.subject = subject;
  added.writer = writer;
  added.number = in.word();
  if (note == Note::send || note == Note::receive) {
    added.file = in.number();
    if (task_.matches_late) added.turn = in.number();
  }
  if (note == Note::claim || (note == Note::send && task_.matches_late)) added.ticket = in.word();
  has_notes_ = true;
}

template <class Act>
void Directory::for_each_entry(Note note, Act&& act) {
  constexpr std::size_t lookahead = 16;
  std::vector<Taken>& notes = taken(note);
  for (std::size_t at = 0; at < notes.size(); ++at) {
    if (at + lookahead < notes.size())
      messages_[notes[at + lookahead].subject].ids.prefetch(notes[at + lookahead].id);
    MessageTable& table = messages_[notes[at].subject];
    const std::uint32_t slot = table.ids.slot_of(notes[at].id);
    if (slot == table.entries.size()) table.entries.emplace_back();
    if (!std::exchange(table.entries[slot].touched, true)) table.touched.push_back(slot);
    if (table.unicast && (note == Note::send || note == Note::receive))
      table.reuse.note(table.ids, slot, note == Note::send, notes[at].file, notes[at].turn);
    act(notes[at], table.entries[slot]);
  }
  notes.clear();
}

void Directory::answer() {
  if (!std::exchange(has_notes_, false)) return;
  // The later file is the one to blame, as in `check`.
  std::ranges::stable_sort(taken(Note::claim), {}, &Taken::number);
  for (const Taken& note : std::exchange(taken(Note::claim), {})) claim(note);
  for (const Taken& note : std::exchange(taken(Note::end), {})) end_member(note);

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
  for (MessageTable& table : messages_) forget_idle_entries(table);
}

void Directory::send(const Taken& note, Entry& entry) {
  if (entry.sender.exists() || entry.spent || entry.given_up) {
    needs_restart_ = !task_.matches_late;
    if (needs_restart_) return;
    const auto error = entry.given_up ? order::sent_too_late : order::sent_twice;
    return refuse(note, error(task_.job.cascade.alphabet, {note.subject, std::string(note.id)}, {}));
  }
  entry.sender = {note.writer, note.number};
  while (entry.sender.exists() && !entry.receivers.empty())
    route(note.subject, entry, pool_.pop(entry.receivers));
}

void Directory::receive(const Taken& note, Entry& entry) {
  if (entry.sender.exists()) return route(note.subject, entry, {note.writer, note.number});
  const bool has_rival = messages_[note.subject].unicast && (entry.spent || !entry.receivers.empty());
  if (has_rival && !task_.matches_late) needs_restart_ = true;
  pool_.push(entry.receivers, {note.writer, note.number});
}

void Directory::route(std::uint32_t channel, Entry& entry, Address receiver) {
  serial::ByteWriter& out = begin_note(world_.to(entry.sender.rank), Note::route, channel);
  out.word(entry.sender.slot);
  out.number(receiver.rank);
  out.word(receiver.slot);
  if (!messages_[channel].unicast) return;
  entry.sender = {};
  entry.spent = true;
}

void Directory::forget_idle_entries(MessageTable& table) {
  std::size_t idle = 0;
  for (const std::uint32_t slot : table.touched) {
    Entry& entry = table.entries[slot];
    entry.touched = entry.spent = entry.promised = false;
    table.touched[idle] = slot;
    idle += !entry.sender.exists() && entry.receivers.empty() && !entry.given_up ? 1 : 0;
  }
  if (table.unicast) table.reuse.release(table.ids, std::span(table.touched).first(idle));
  table.ids.remove(std::span(table.touched).first(idle));
  table.touched.clear();
}

std::optional<order::MessageName> Directory::find_guess() {
  for (std::uint32_t channel = 0; channel < messages_.size(); ++channel) {
    MessageTable& table = messages_[channel];
    if (table.unicast) table.reuse.release(table.ids, table.ids.known_slots());
    if (const std::optional<std::string>& id = table.reuse.guess()) return order::MessageName{channel, *id};
  }
  return std::nullopt;
}

void Directory::claim(const Taken& note) {
  LifelineTable& table = lifelines_[note.subject];
  const std::uint32_t slot = table.ids.slot_of(note.id);
  table.claims.resize(table.ids.slots());
  Claim& known = table.claims[slot];
  if (known.count++ == 0) known.file = table.ended_files.find(note.id).value_or(note.number);
  if (known.file == note.number) return;
  refuse(note, order::shared_lifeline(task_.job.cascade.alphabet, table.carrier, note.id, {},
                                      task_.logs.files[known.file]));
}

void Directory::end_member(const Taken& note) {
  LifelineTable& table = lifelines_[note.subject];
  const std::uint32_t slot = table.ids.slot_of(note.id);
  if (--table.claims[slot].count != 0) return;
  table.ended_files.put(note.id, table.claims[slot].file);
  table.ids.remove({&slot, 1});
}

void Directory::refuse(const Taken& note, const Error& error) {
  serial::ByteWriter& out = begin_note(world_.to(note.writer), Note::refusal, 0);
  out.word(note.ticket);
  out.text(error.cause());
  out.text(error.remedy());
}

}  // namespace hearsay::mpi
