// A rank's side of the traffic with the keepers: it passes on the state of what its events send, asks ahead
// for what they will receive, and hands what arrives to the merger.
#pragma once

#include <array>
#include <vector>

#include "mpi/directory.h"
#include "mpi/findings.h"
#include "order/merger.h"

namespace hearsay::mpi {

class Courier {
 public:
  Courier(const Task& task, World& world, order::Merger& merger, run::Runner& runner);
  Courier(const Courier&) = delete;
  Courier& operator=(const Courier&) = delete;

  /// Asks for the messages that the events receive, unless a send of them has been read here.
  void request(const order::Batch& batch);
  /// Passes on what the batch that just ran has sent.
  void export_sends();
  /// Plays a round, and takes in its notes.
  Mood exchange(Mood mood);
  /// Takes in the notes that this rank has written to itself; false if there are none.
  bool take_own_notes();

  /// For when every event has been read, and no waiting one can go on. Returns if sends are missing and may
  /// be.
  void explain_standstill();

 private:
  struct Ticket {
    std::shared_ptr<const log::Details> details;
    std::size_t event;
  };

  std::uint64_t issue(std::shared_ptr<const log::Details> details, std::size_t event);
  void request(order::MessageRef ref);
  void take_notes(api::ByteReader in, std::uint32_t writer);
  void take_delivery(std::uint32_t channel, api::ByteReader& in);
  [[noreturn]] void refuse_cycle(const std::vector<order::HeldSend>& held);
  std::string_view id_of(order::MessageRef ref) { return messages_.ids(ref.channel).text(ref.slot); }
  const api::RowCodec& codec(std::uint32_t channel) const {
    return codecs_[runner_.layout().number(Line::channel(channel))];
  }

  const Task& task_;
  World& world_;
  order::Messages& messages_;
  order::WaitingRoom& room_;
  run::Runner& runner_;
  std::vector<api::RowCodec> codecs_;
  Directory directory_;
  std::vector<order::Export> exports_;
  /// Of this round and the last, since a refusal takes a round each way.
  std::array<std::vector<Ticket>, 2> tickets_;
  std::size_t parity_ = 0;
  std::vector<std::byte> own_notes_;
  std::vector<order::MessageRef> missing_;
};

}  // namespace hearsay::mpi
