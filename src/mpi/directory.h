// A log does not say which rank receives a message. So each id has an owner, chosen by its hash, who hears of
// both ends and tells the sender the route. Owners of lifelines' ids notice one that stands in two files.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mpi/addresses.h"
#include "mpi/notes.h"
#include "mpi/task.h"
#include "order/message_errors.h"
#include "order/recent_ids.h"
#include "order/reuse_watch.h"

namespace hearsay::mpi {

class Directory {
 public:
  Directory(const Task& task, World& world);

  /// Takes the rest of a note to an owner.
  void take(Note note, std::uint32_t subject, serial::ByteReader& in, std::uint32_t writer);
  /// Acts on a round's notes, whose packets must still be there.
  void answer();
  /// Whether an id has been used twice in a way that only a run that matches late can judge.
  bool needs_restart() const { return needs_restart_; }
  /// At the end of a trace: the least of this owner's messages whose pairing was a guess.
  std::optional<order::MessageName> find_guess();

 private:
  struct Taken {
    std::string_view id;
    std::uint32_t subject;
    std::uint32_t writer;
    std::uint32_t number;
    std::uint32_t ticket;
    std::uint32_t file;
    std::uint64_t turn;
  };
  struct Entry {
    Address sender;
    AddressList receivers;  ///< Those that wait for a sender.
    bool touched = false;   ///< In this round.
    bool spent = false;     ///< Unicast, and matched in this round.
    bool promised = false;  ///< In this round.
    bool given_up = false;
  };
  struct MessageTable {
    bool unicast = false;
    order::ReuseWatch reuse;
    order::IdTable ids;
    std::vector<Entry> entries;
    std::vector<std::uint32_t> touched;
  };
  struct Claim {
    std::uint32_t file = 0;
    std::uint32_t count = 0;  ///< Less the ends. An id may end and return within a round.
  };
  struct LifelineTable {
    Carrier carrier;
    order::IdTable ids;
    std::vector<Claim> claims;
    order::RecentIds ended_files;
  };

  std::vector<Taken>& taken(Note note) { return taken_[static_cast<std::size_t>(note)]; }
  template <class Act>
  void for_each_entry(Note note, Act&& act);
  void send(const Taken& note, Entry& entry);
  void receive(const Taken& note, Entry& entry);
  void route(std::uint32_t channel, Entry& entry, Address receiver);
  void claim(const Taken& note);
  void end_member(const Taken& note);
  void refuse(const Taken& note, const Error& error);
  static void forget_idle_entries(MessageTable& table);

  const Task& task_;
  World& world_;
  std::array<std::vector<Taken>, static_cast<std::size_t>(Note::route)> taken_;
  bool has_notes_ = false;
  std::vector<MessageTable> messages_;
  std::vector<LifelineTable> lifelines_;
  AddressPool pool_;
  bool needs_restart_ = false;
};

}  // namespace hearsay::mpi
