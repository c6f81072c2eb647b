// A log does not say which rank receives a message. So each id has a keeper, chosen by its hash, where the
// send and the requests for it meet. Keepers of lifelines' ids likewise notice one that stands in two files.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "api/row_codec.h"
#include "hearsay/error.h"
#include "mpi/world.h"
#include "order/id_table.h"

namespace hearsay::mpi {

/// A packet is a run of notes. Each begins with its kind and a channel, or a line, in one number.
/// A ticket stands for an event of the writer; a slot is the requester's own for the message.
enum class Note : std::uint8_t {
  send,      ///< To a keeper: id, ticket, row.
  request,   ///< To a keeper: id, slot.
  promise,   ///< To a keeper: id. Its send has been read, and waits.
  claim,     ///< To a keeper: id, ticket, file. The file holds this lifeline.
  delivery,  ///< From a keeper: slot, row.
  missing,   ///< From a keeper: slot. Nobody has sent or promised it.
  refusal,   ///< From a keeper: ticket, cause, remedy.
};
inline constexpr std::uint64_t note_kinds = 8;

inline api::ByteWriter& begin_note(api::ByteWriter& out, Note note, std::uint64_t subject) {
  out.number(subject * note_kinds + static_cast<std::uint64_t>(note));
  return out;
}

/// Begins a note about an id, for its keeper.
api::ByteWriter& note_to_keeper(World& world, Note note, std::uint64_t subject, std::string_view id);

class Directory {
 public:
  /// `codecs` has one for each line.
  Directory(const Alphabet& alphabet, const std::vector<api::RowCodec>& codecs,
            const std::vector<std::string>& files, World& world);

  /// Takes the rest of a note to a keeper.
  void take(Note note, std::uint32_t subject, api::ByteReader& in, std::uint32_t writer);
  /// Acts on the notes taken, whose packet must still be there. They are held back so that lookups overlap.
  void flush();
  /// Answers each request for what is neither sent nor promised, and forgets the promises.
  void report_missing();

 private:
  struct Request {
    std::uint32_t rank = order::no_slot;
    std::uint32_t slot = 0;
  };
  struct Held {
    Note note;
    std::uint32_t subject;
    std::uint32_t writer;
    std::string_view id;
    std::uint64_t number = 0;  ///< The ticket or the slot.
    std::uint32_t file = 0;
    api::Bytes row;
  };
  struct Entry {
    Request first;
    std::uint32_t more = order::no_slot;  ///< In `crowds_`; most messages have one request at most.
    bool sent = false;
    bool promised = false;
  };
  struct Shelf {
    order::IdTable ids;
    std::vector<Entry> entries;
    std::vector<std::byte> rows;
    std::size_t row_bytes = 0;
  };
  struct Homes {
    Line line;
    order::IdTable ids;
    std::vector<std::uint32_t> files;
  };

  std::uint32_t slot_of(std::uint32_t channel, std::string_view id);
  void send(const Held& note);
  void request(const Held& note);
  void claim(const Held& note);
  Request pop_request(Entry& entry);
  void deliver(std::uint32_t channel, Request request, api::Bytes row);
  void drop_if_idle(std::uint32_t channel, std::uint32_t slot);
  void refuse(std::uint32_t rank, std::uint64_t ticket, const Error& error);

  const Alphabet& alphabet_;
  const std::vector<std::string>& files_;
  World& world_;
  std::vector<Held> held_;
  std::vector<Shelf> shelves_;
  std::vector<Homes> homes_;
  std::vector<std::vector<Request>> crowds_;
  std::vector<std::uint32_t> free_crowds_;
};

}  // namespace hearsay::mpi
