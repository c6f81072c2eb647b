// A rank's side of the traffic in messages. It announces each send and receive to its owner as it is read,
// so the route is known before the send happens, and the state then goes straight to the receiver.
#pragma once

#include <array>
#include <vector>

#include "mpi/directory.h"
#include "order/merger.h"
#include "order/stamps.h"
#include "run/row_codec.h"
#include "run/runner.h"

namespace hearsay::mpi {

class Router {
 public:
  Router(const Task& task, World& world, order::Merger& merger, run::Runner& runner, order::Stamps& stamps);
  Router(const Router&) = delete;
  Router& operator=(const Router&) = delete;

  /// For each chunk, once the merger has resolved it.
  void announce(const order::Chunk& chunk, std::uint32_t file);
  /// For each chunk, before the merger starts on it. A receive whose send is on this rank takes the send's
  /// slot.
  void join_local_ends(order::Chunk& chunk);
  /// For each batch, once it has run.
  void dispatch(const order::Batch& batch);
  /// Takes in the deliveries that have come between rounds; false if there are none.
  bool collect();
  /// Plays a round, and takes in its notes. While it waits, it calls `on_delivery` if there are some to
  /// collect. May throw RestartNeeded.
  RoundStatus exchange(RoundStatus status, const std::function<void()>& on_delivery = {});

  /// Two rounds. Those of the receives whose message no rank has read a send of, sorted.
  std::vector<order::MessageRef> find_missing(const std::vector<order::Stuck>& receives);
  /// Lets such a receive go on without its message.
  void give_up(order::MessageRef receive);

  Directory& directory() { return directory_; }

 private:
  /// A send or a receive, by its slot.
  struct End {
    AddressList routes;  ///< Of a send that has not happened.
    std::uint32_t local_send = order::no_slot;
    bool is_send = false;
    bool started = false;
  };
  struct LateEnd {
    std::uint32_t file = 0;
    std::uint64_t turn = 0;
    bool announced = false;  ///< A receive waits twice if its file is parked and then forced.
  };
  struct ChannelState {
    run::RowCodec codec;
    run::RowTable& rows;
    std::vector<End> ends;
    std::vector<LateEnd> late_ends;  ///< Empty unless they are matched late.
  };
  struct Ticket {
    std::shared_ptr<const log::Details> details;
    std::size_t event;
  };

  serial::ByteWriter& tell_owner(Note note, order::MessageRef ref) {
    return note_to_owner(world_, note, ref.channel, messages_.ids(ref.channel).text(ref.slot), ref.slot);
  }
  void announce_ends(Note note, std::uint32_t channel, const std::vector<order::Link>& links,
                     std::uint32_t file);
  serial::ByteWriter& announce_late(Note note, order::MessageRef ref);
  std::uint32_t issue(std::shared_ptr<const log::Details> details, std::size_t event);
  void take_notes(serial::ByteReader in, std::uint32_t writer);
  void take_route(std::uint32_t channel, serial::ByteReader& in);
  void deliver(order::MessageRef send, Address receiver);
  void arrive(order::MessageRef receive, order::Stamp stamp);

  const Task& task_;
  World& world_;
  order::Merger& merger_;
  order::Messages& messages_;
  order::Stamps& stamps_;
  Directory directory_;
  std::vector<ChannelState> channels_;  ///< By channel.
  AddressPool pool_;
  std::vector<order::MessageRef> awaited_;  ///< If they are matched late, the receives to announce.
  /// Of this round and the last, since a refusal takes a round each way.
  std::array<std::vector<Ticket>, 2> tickets_;
  std::size_t parity_ = 0;
  std::uint64_t turns_ = 0;
  std::vector<order::MessageRef> missing_;
};

}  // namespace hearsay::mpi
