// Events that stand before a send that they need, and the events that follow those on their lifelines.
//
// The idea is Kahn's topological sort, on a graph that grows as the log is read. Each event counts what it
// waits for, first the events just before it on its lifelines and then its messages, and is on a list at each
// of them. An event that leaves counts its lists down. So the cost is linear in the links, however long the
// wait.
//
//   1  a: receive m   waits for m     earlier 0, unsent 1
//   2  a: send n      waits for 1     earlier 1
//   3  b: receive n   waits for n     earlier 0, unsent 1
//   4  c: send m      does not wait
//
// Line 4 makes 1 ready; 1 leaves and makes 2 ready; 2 sends n, and 3 leaves too.
//
// Invariant: the events here are the last ones read of each of their lifelines, and its tail is the very
// last. So one look at the tails tells whether a new event must wait. An event is ready exactly if both its
// counts are 0. Hence, if none is ready, each leads back along its lifelines to a receive of an unsent
// message, and once all is read, that message is never sent or lies behind a cycle.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "order/chunk.h"
#include "order/message_errors.h"
#include "order/messages.h"

namespace hearsay::order {

/// A send or a receive at a waiting event.
struct Stuck {
  MessageRef message;
  const log::Details* details = nullptr;
  std::uint32_t event = 0;

  Location location() const { return location_of(*details, event); }
};

/// A send that cannot happen before a receive does.
struct HeldSend {
  Stuck send;
  Stuck receive;
  std::uint32_t node = 0;  ///< The room's number for the send's event.
};

class WaitingRoom {
 public:
  WaitingRoom(const Alphabet& alphabet, Messages& messages, std::size_t files);

  std::size_t size() const { return size_; }
  std::size_t size(std::uint32_t file) const { return sizes_[file]; }
  /// How many events have ever come in.
  std::uint64_t arrivals() const { return arrivals_; }

  /// Whether an earlier event of one of this event's lifelines is here.
  bool holds_back(const Chunk& chunk, std::uint32_t event);
  /// The chunk must live for as long as its `waiting` is not 0.
  void add(Chunk& chunk, std::uint32_t event, std::uint32_t file);
  /// A whole file can wait too, which is far cheaper. It goes to `woken_files` when the message is sent.
  void park(std::uint32_t file, MessageRef message);
  std::vector<std::uint32_t>& woken_files() { return woken_files_; }
  void wake(Message& message);
  /// From now on a message is listed there once an event whose lifelines are ready waits for it.
  void list_awaited_in(std::vector<MessageRef>& list) { awaited_ = &list; }

  bool has_ready() const { return !ready_.empty(); }
  /// Performs an event that waits for nothing more, and adds it to `out`.
  void release_one(Selection& out);

  /// Drops the receives, by the older half of the events, of messages whose send may be missing and has not
  /// been read.
  void give_up_on_oldest();
  /// Drops all such receives, for good: nothing more will be read.
  void give_up_on_all();
  /// Starts a new trace. The room must be empty.
  void clear();

  /// Copies the waiting events of the chunks that `is_sparse` picks into a chunk of their own; null if none.
  std::unique_ptr<Chunk> evacuate(bool (*is_sparse)(const Chunk&));

  /// The receives here of messages that have not been sent, oldest first.
  std::vector<Stuck> unsent_receives();
  /// Every send here, when no event is ready.
  std::vector<HeldSend> held_sends();

  /// Why the events here can never go on: a message that nobody sends, or else a cycle. `cut` is as for
  /// never_sent().
  [[noreturn]] void refuse_stuck(const std::optional<Location>& cut, bool is_sorted);
  /// Blames the event that has waited longest, or `location` if the room is empty.
  [[noreturn]] void refuse_full(Location location, std::size_t limit);

 private:
  struct Node {
    Chunk* chunk = nullptr;  ///< Null if the node is free.
    std::uint64_t arrival = 0;
    std::uint32_t event = 0;
    std::uint32_t file = 0;
    std::uint32_t earlier = 0;  ///< Events before it on its lifelines that are still here.
    std::uint32_t unsent = 0;   ///< Messages that it waits for, counted once `earlier` is 0.
    std::uint32_t later = no_slot;
  };
  /// An element of a list of waiters.
  struct Edge {
    std::uint32_t waiter = 0;
    std::uint32_t next = no_slot;
    bool is_file = false;
  };

  template <class Visit>
  void for_each_tail(const Chunk& chunk, std::uint32_t event, Visit&& visit);
  template <class Visit>
  void consume(std::uint32_t& list, Visit&& visit);
  void push(std::uint32_t& list, std::uint32_t waiter, bool is_file);
  void await(MessageRef message, std::uint32_t waiter, bool is_file);
  void await_messages(std::uint32_t node);
  void give_up_on(std::span<const std::uint32_t> nodes);
  std::vector<Carrier> sorted_lifelines(const std::vector<std::uint32_t>& senders) const;
  std::vector<std::uint32_t> by_arrival() const;
  std::vector<MessageRef> awaited_by(std::uint32_t node);

  Messages& messages_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> free_nodes_;
  std::vector<Edge> edges_;
  std::uint32_t free_edges_ = no_slot;
  std::vector<std::uint32_t> process_tails_;  ///< The last waiting event of each lifeline.
  std::vector<std::vector<std::uint32_t>> member_tails_;
  std::deque<std::uint32_t> ready_;
  std::vector<std::uint32_t> woken_files_;
  std::vector<std::size_t> sizes_;
  std::size_t size_ = 0;
  std::uint64_t arrivals_ = 0;
  bool all_read_ = false;
  std::vector<MessageRef>* awaited_ = nullptr;
};

}  // namespace hearsay::order
