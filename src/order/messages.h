// The state of each message. Ids get their slots as a file is read, but sends and receives take effect in
// causal order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "order/chunk.h"
#include "order/combinations.h"
#include "order/id_table.h"
#include "order/lifelines.h"
#include "order/line_pairing.h"
#include "order/message_errors.h"
#include "order/retries.h"
#include "order/reuse_watch.h"

namespace hearsay::order {

struct MessageRef {
  std::uint32_t channel = 0;
  std::uint32_t slot = 0;
  auto operator<=>(const MessageRef&) const = default;
};

struct Message {
  enum class State : std::uint8_t { unsent, sent, given_up };

  std::uint32_t sends_to_come = 0;     ///< Read, and not yet in effect.
  std::uint32_t receives_to_come = 0;  ///< Likewise.
  std::uint32_t waiters = no_slot;     ///< A list that the waiting room keeps.
  std::uint32_t sender : 29 = 0;       ///< The sender's file.
  State state : 2 = State::unsent;
  bool claimed : 1 = false;  ///< Unicast, and its receiver is in the waiting room.
};

class Messages {
 public:
  Messages(const Alphabet& alphabet, std::size_t files, const OrderOptions& options = {});

  /// Fills the batch's `channels`. It must have its lifelines.
  void resolve(const log::Records& records, Batch& batch);

  /// A message that the event receives and that has not been sent.
  std::optional<MessageRef> first_unsent(const Chunk& chunk, std::uint32_t event) const {
    for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
      for (const Link link : chunk.receives[channel].of(event)) {
        const Message& message = channels_[channel].messages[link.slot];
        if (message.state == Message::State::unsent || message.claimed) return MessageRef{channel, link.slot};
      }
    }
    return std::nullopt;
  }

  /// Puts an event's receives and sends into effect, and calls wake(message) for each send that has waiters.
  /// `turn` is as for ReuseWatch::note().
  template <class Wake>
  void perform(Chunk& chunk, std::uint32_t event, std::uint32_t file, Wake&& wake, std::uint64_t turn) {
    const std::uint32_t source = of_projections_ ? first_process(chunk, event) : file;
    for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) {
      Table& table = channels_[channel];
      for (Link& link : chunk.receives[channel].of(event)) {
        if (table.is_watched) table.reuse.note(table.ids, link.slot, false, source, turn);
        receive(table, chunk, link);
      }
      for (const Link link : chunk.sends[channel].of(event)) {
        Message& message = table.messages[link.slot];
        if (message.state != Message::State::unsent ||
            (table.pairing && table.pairing->is_premature(link.slot)))
          refuse_send({channel, link.slot}, chunk, event);
        if (table.is_watched) table.reuse.note(table.ids, link.slot, true, source, turn);
        --message.sends_to_come;
        message.state = Message::State::sent;
        message.sender = file;
        in_flight_[file] += table.unicast ? 1 : 0;
        if (message.waiters != no_slot) wake(message);
      }
    }
  }

  /// Performs a resolved chunk whose events are known to stand in causal order, so that nothing waits. A
  /// receive of an unsent message is an Error; if the channel is `optional`, it is taken out of the batch.
  void perform_in_order(Chunk& chunk);

  /// Frees the unicast messages that have been received. resolve() does it too.
  void free_unused();
  /// For a caller that matches the ids itself: each send and each receive gets a slot of its own.
  void keep_ends_apart();
  /// Frees such a slot, if receiving from it will not.
  void discard(MessageRef ref) { channels_[ref.channel].unused.push_back(ref.slot); }
  /// Marks a message as sent by someone else.
  void arrive(MessageRef ref);
  /// Takes in a message that was sent before a state was saved, and returns its slot.
  std::uint32_t adopt(std::uint32_t channel, std::string_view id);
  /// At the end of a trace: the least message whose pairing was a guess.
  std::optional<MessageName> find_guess();
  /// Starts a new trace.
  void clear();

  Message& operator[](MessageRef ref) { return channels_[ref.channel].messages[ref.slot]; }
  const Alphabet& alphabet() const { return alphabet_; }
  bool unicast(std::uint32_t channel) const { return channels_[channel].unicast; }
  /// Whether a receive may go on without a send.
  bool may_be_missing(std::uint32_t channel) const {
    return allow_missing_sends_ || channels_[channel].optional;
  }
  IdTable& ids(std::uint32_t channel) { return channels_[channel].ids; }
  Retries& retries() { return retries_; }
  /// Whether several files have the message's `unicast` id, and it has been received before.
  bool was_received(MessageRef ref) const {
    return channels_[ref.channel].reuse.was_received(channels_[ref.channel].ids, ref.slot);
  }
  MessageName name(MessageRef ref) const {
    return {ref.channel, std::string(channels_[ref.channel].ids.text(ref.slot))};
  }
  /// "message `m7` of channel `msg`".
  std::string describe(MessageRef ref) const;
  /// Unicast messages that the file has sent and nobody has received.
  std::size_t in_flight(std::uint32_t file) const { return in_flight_[file]; }
  /// Those that only `allow_missing_sends` let pass.
  std::uint64_t dropped_receives() const { return dropped_receives_; }

 private:
  struct Table {
    IdTable ids;
    std::vector<Message> messages;
    bool unicast = false;
    bool optional = false;
    bool is_watched = false;  ///< By `reuse`: a unicast channel in several files.
    ReuseWatch reuse;
    std::optional<LinePairing> pairing;  ///< For a unicast channel in one file.
    std::vector<std::uint32_t> unused;
  };

  void receive(Table& table, Chunk& chunk, Link& link) {
    Message& message = table.messages[link.slot];
    --message.receives_to_come;
    if (message.state != Message::State::sent) {
      message.claimed = false;
      link.slot = no_slot;
      chunk.has_dropped = true;
      dropped_receives_ += table.optional ? 0 : 1;
    } else if (table.unicast) {
      --in_flight_[message.sender];
      message.claimed = false;
      message.state = Message::State::unsent;
      if (table.pairing) table.pairing->note_receipt(link.slot);
      if (message.sends_to_come == 0 && message.receives_to_come == 0) table.unused.push_back(link.slot);
    }
  }
  const log::IdColumn& ids_at(std::uint32_t channel, const ChannelEnd& end, const log::Records& records,
                              IdCombiner& combiner);
  static std::uint32_t first_process(const Chunk& chunk, std::uint32_t event);
  [[noreturn]] void refuse_send(MessageRef ref, const Chunk& chunk, std::uint32_t event);

  const Alphabet& alphabet_;
  bool allow_missing_sends_;
  bool of_projections_;
  bool is_one_file_;
  bool has_conditions_;
  bool ends_apart_ = false;
  std::vector<Table> channels_;
  std::vector<std::size_t> in_flight_;
  std::uint64_t dropped_receives_ = 0;
  Retries retries_;

  BitColumns conditions_;
  IdCombiner send_ids_;
  IdCombiner receive_ids_;
};

/// Tells the batch how many slots its families and channels have.
void note_slots(Lifelines& lifelines, Messages& messages, Batch& batch);

}  // namespace hearsay::order
