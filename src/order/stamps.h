// Lamport's clocks, for listing events of several files in an order that respects causality and depends on
// nothing else. Only a step that can lead to another file counts, so a file's own order decides the rest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alphabet/alphabet.h"
#include "order/batch.h"

namespace hearsay::order {

/// The most steps that count on a causal chain to an event.
using Stamp = std::uint64_t;

class Stamps {
 public:
  /// Messages always count. Steps along lifelines do if the files are projections.
  Stamps(const Alphabet& alphabet, bool of_projections);

  /// Takes each batch of a stream in turn. A stamp for each of its events, valid until the next call.
  std::span<const Stamp> add(const Batch& batch);
  /// The least stamp that a receiver of the message can have.
  Stamp& of_message(std::uint32_t channel, std::uint32_t slot) {
    const std::size_t at = message_at(channel, slot);
    if (at >= messages_.size()) messages_.resize(at + 1);
    return messages_[at];
  }
  /// The least stamp that the process's next event can have.
  Stamp& of_process(std::uint32_t process) { return lifelines_[process]; }
  /// Stamps one event that lies on these processes, and has no member and no message.
  Stamp add_event(std::span<const std::uint32_t> processes);

 private:
  std::size_t member_at(std::size_t family, std::size_t slot) const {
    return processes_ + slot * families_ + family;
  }
  std::size_t message_at(std::size_t channel, std::size_t slot) const { return slot * channels_ + channel; }
  void make_room(const Batch& batch);
  void stamp_simple_events(const Batch& batch);
  Stamp join_touched(Stamp least);
  void stamp_events(const Batch& batch);

  std::size_t processes_;
  std::size_t families_;
  std::size_t channels_;
  Stamp lifeline_step_;
  std::vector<Stamp> lifelines_;  ///< The least stamp that each one's next event can have.
  std::vector<Stamp> messages_;
  std::vector<Stamp> events_;
  std::vector<Stamp*> touched_;
  std::vector<std::size_t> cursors_;
};

}  // namespace hearsay::order
