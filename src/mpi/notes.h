// What the ranks write to each other about hosts' logs. A packet is a run of notes, and each begins with its
// kind and a channel, or a carrier, in one number.
#pragma once

#include <cstdint>
#include <string_view>

#include "mpi/world.h"
#include "order/id_table.h"

namespace hearsay::mpi {

/// A slot is a rank's number for one of its sends or receives. A ticket stands for an event of the writer.
/// Turns are as for order::ReuseWatch.
enum class Note : std::uint8_t {
  // To an owner: an id, a number, and whatever is listed.
  send,     ///< The slot and the file. If it is matched late, a turn and a ticket.
  receive,  ///< The slot and the file. If it is matched late, a turn.
  claim,    ///< The file that holds this lifeline. A ticket.
  end,      ///< 0. A member that this rank has claimed has ended.
  promise,  ///< The slot of a send that has been read, and has not happened.
  query,    ///< The slot of a receive that waits.
  give_up,  ///< The slot of a receive that goes on without its message.
  // From an owner.
  route,    ///< A send's slot, and the rank and slot of its receive.
  missing,  ///< A query's slot. Nobody has sent or promised that message.
  refusal,  ///< A ticket, a cause and a remedy.
  // From sender to receiver.
  delivery,  ///< The receive's slot, a stamp and a row.
};
inline constexpr std::uint64_t note_kinds = 16;

inline serial::ByteWriter& begin_note(serial::ByteWriter& out, Note note, std::uint64_t subject) {
  out.number(subject * note_kinds + static_cast<std::uint64_t>(note));
  return out;
}

inline serial::ByteWriter& note_to_owner(World& world, Note note, std::uint64_t subject, std::string_view id,
                                         std::uint32_t number) {
  const std::uint64_t owner = (order::hash_id(id, 0) >> 32) * world.size() >> 32;
  serial::ByteWriter& out = begin_note(world.to(owner), note, subject);
  out.text(id);
  out.word(number);
  return out;
}

}  // namespace hearsay::mpi
