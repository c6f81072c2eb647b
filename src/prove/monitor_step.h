// The cascade as a transition function on one packed global state.
// An action sees only its own processes' bits, so few distinct steps occur, and a small cache has most of
// them.
#pragma once

#include <optional>
#include <vector>

#include "prove/ranked_gossip.h"
#include "run/stepper.h"

namespace hearsay::prove {

class MonitorStep {
 public:
  struct Outcome {
    bool allowed = true;  ///< Every assumption holds at the event.
    bool holds = true;    ///< The cascade's rule holds at it; at the closing event, its final does.
  };

  /// The cascade has at most one rule or final.
  explicit MonitorStep(const cascade::Cascade& cascade);

  /// The state is this many bits at the start of the caller's words, all zeros at first.
  std::size_t bits() const { return bits_; }
  std::uint32_t closing_action() const { return static_cast<std::uint32_t>(actions_.size() - 1); }
  std::size_t words_stored() const { return gossip_ ? gossip_->words_stored() : 0; }

  /// Changes only its own bits.
  Outcome step(Word* state, std::uint32_t action);

 private:
  static constexpr std::size_t gossip_bits = 32;

  struct Holder {
    Carrier carrier;
    std::size_t offset = 0;
    std::size_t bits = 0;
    std::vector<Word> row;
  };
  struct ActionStep {
    std::vector<Holder*> holders;
    std::vector<run::RowAccess> accesses;
    std::vector<Word> mask;  ///< Of the holders' bits.
  };

  ActionStep event_on(const std::vector<std::uint32_t>& processes, bool writes);
  /// Fills a cache entry from its key.
  void compute(Word* entry, std::uint32_t action, std::uint32_t answers);

  std::size_t first_answer_;
  std::size_t queries_;
  std::optional<RankedGossip> gossip_;
  cascade::Cascade stages_;  ///< Takes the gossip's answers as further tests.
  run::Layout layout_;
  run::Stepper stepper_;
  std::size_t bits_ = 0;
  std::size_t words_ = 0;
  std::vector<Holder> holders_;  ///< The processes, then the log.
  std::vector<ActionStep> actions_;
  std::vector<Word> tests_;
  /// An entry is a key (action and answers, then the visible bits), the outcome, and the bits to flip.
  std::vector<Word> cache_;
  std::size_t cache_entries_ = 0;
  std::vector<Word> key_;
};

}  // namespace hearsay::prove
