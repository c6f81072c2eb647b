// Chain clocks (Agarwal and Garg, "Efficient dependency tracking for relevant events in concurrent systems",
// 2005).
//
// Only the events that a modality must remember get a place. Each joins a *chain* whose last event is in its
// past, or starts a new one, so a chain is totally ordered. A clock gives, for each chain, the last position
// in the past. Invariant: the event at position p of chain c is at or before e just when e's clock has at
// least p for c.
//
//   host a:  put ── send          put is (0, 1); the send's clock is {0: 1}
//   host b:  put ────── recv ── put    the first put is (1, 1); the last has heard of both, and becomes (1,
//   2)
//
// There are about as many chains as lifelines that remember events side by side, however many lifelines come
// and go. A clock's own chain stands outside its tree, so work on one lifeline allocates nothing.
#pragma once

#include <vector>

#include "run/data/clock_trees.h"
#include "run/data/operator.h"

namespace hearsay::run::data {

class ChainClocks {
 public:
  explicit ChainClocks(const Alphabet& alphabet);

  void start(const order::Batch& batch);
  /// Each event of the batch is entered and then left, in order. In between, the rest speaks of that event.
  void enter(std::uint32_t event);
  void leave();
  void finish();

  /// The last position of the chain in the event's past, itself included once it has a place.
  std::uint32_t seen(std::uint32_t chain) const {
    return chain == current_->own.chain && current_->own.position != 0 ? current_->own.position
                                                                       : trees_.get(current_->others, chain);
  }
  /// Calls visit(entry) for each chain in the event's past, for as long as that returns true. False if it
  /// stopped.
  template <class Visit>
  bool for_each_seen(Visit&& visit) const {
    const ChainPosition own = current_->own;
    if (own.position != 0 && !visit(own)) return false;
    return trees_.for_each(current_->others, [&](ChainPosition entry) {
      return (own.position != 0 && entry.chain == own.chain) || visit(entry);
    });
  }
  /// Gives the event a place, if it has none.
  ChainPosition place();

  /// A chain that nothing refers to any more can be continued by any event, even a concurrent one.
  void retain(std::uint32_t chain) { ++chains_[chain].users; }
  void release(std::uint32_t chain);

  /// Tree nodes and chains.
  std::size_t size() const { return live_nodes_ + chains_.size(); }
  /// About the work of positions_in_use(), as of its last call.
  std::size_t extent() const { return 8 * next_collection_; }
  /// Every position that some lifeline or message has in its clock, sorted. No later event can have another
  /// of those given out so far.
  std::vector<ChainPosition> positions_in_use();

  void serialize(Archive& archive);

 private:
  struct Clock {
    ClockTree others;
    ChainPosition own;  ///< At least what the tree has for that chain.

    void serialize(Archive& archive) { archive(others, own); }
  };
  struct Chain {
    std::uint32_t length = 0;
    std::uint32_t users = 0;
    bool is_listed = false;  ///< In `unused_`.

    void serialize(Archive& archive) { archive(length, users, is_listed); }
  };
  struct Links {
    std::vector<Clock> clocks;  ///< By slot.
    LinkCursor cursor;          ///< Of members, or of receives.
    LinkCursor sends;
  };

  [[gnu::noinline]] void merge(Clock& into, const Clock& from);
  bool can_continue(ChainPosition entry) const;
  [[gnu::noinline]] std::uint32_t choose_chain();
  [[gnu::noinline]] void collect(std::vector<ChainPosition>* entries);

  const Alphabet& alphabet_;
  const order::Batch* batch_ = nullptr;
  ClockTrees trees_;
  std::vector<Chain> chains_;
  std::vector<std::uint32_t> unused_;
  std::vector<Clock> processes_;
  std::vector<Links> families_;
  std::vector<Links> channels_;
  std::size_t live_nodes_ = 0;
  std::size_t next_collection_ = 0;

  std::uint32_t event_ = 0;
  Clock alone_;  ///< For an event on no lifeline.
  Clock* current_ = &alone_;
  std::vector<Clock*> other_lifelines_;
  bool has_place_ = false;
};

}  // namespace hearsay::run::data
