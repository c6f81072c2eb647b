// In one file, the k-th send of a `unicast` id goes with its k-th receive. That is settled as the lines are
// read, and each such use has a slot of its own, so it does not matter which events have to wait.
//
// The uses of an id that lack their other end form a queue, all sends or all receives, and the id table knows
// the id by the first. In `receive m, receive m, send m`, the send joins the first receive, and `m` then
// stands for the second.
#pragma once

#include <cstdint>
#include <vector>

#include "order/id_table.h"
#include "order/recent_ids.h"

namespace hearsay::order {

class LinePairing {
 public:
  /// In a log that may begin mid-run, a receive may have no send. Then `receive m, send m, receive m` is read
  /// the way that a log in the order of time would mean it: the send goes with the receive after it.
  explicit LinePairing(bool may_begin_mid_run) : may_begin_mid_run_(may_begin_mid_run) {}

  /// No event may have an id twice. Slots are forgotten by `ids` once they have both ends. Returns the slots
  /// of receives whose pairing depends on whether the log begins mid-run.
  std::vector<std::uint32_t> link(IdTable& ids, const log::IdColumn& sends, const log::IdColumn& receives,
                                  ChannelLinks& links);
  /// Takes in a send from before a state was saved.
  void adopt(std::uint32_t slot) { begin_queue(slot, State::sent); }

  /// Whether the id's last send stands unanswered on an earlier line, and has still not been received.
  bool is_premature(std::uint32_t send) const { return uses_[send].is_premature; }
  void note_receipt(std::uint32_t slot) {
    if (uses_[slot].next != no_slot) uses_[uses_[slot].next].is_premature = false;
  }

 private:
  /// What has been read of a use. A slot that the id table gives to a new id is `closed`.
  enum class State : std::uint8_t { closed, sent, received };
  struct Use {
    std::uint32_t next = no_slot;
    std::uint32_t last = no_slot;  ///< Of the queue, if this use is its first.
    State state = State::closed;
    bool is_premature = false;
  };

  std::uint32_t take(IdTable& ids, const log::IdColumn& column, std::size_t at, State end, bool may_pair);
  void begin_queue(std::uint32_t slot, State end);
  void abandon_queue(IdTable& ids, std::uint32_t first);

  bool may_begin_mid_run_;
  std::vector<Use> uses_;
  RecentIds early_receives_;
};

}  // namespace hearsay::order
