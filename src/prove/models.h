// The spec's models as a part of the packed state: which actions they allow, and where those lead.
#pragma once

#include <span>
#include <vector>

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::prove {

class Models {
 public:
  /// Their states take the bits from `first_bit` up to end_bit().
  Models(const logic::Theory& theory, std::size_t first_bit, const Limits& limits);

  std::size_t end_bit() const { return end_bit_; }
  void start(Word* state) const;

  /// Sets a bit for each action that every model offers.
  void enabled(const Word* state, Word* actions) const;
  /// The process's actions that its model offers; all of them if it has none.
  std::span<const std::uint32_t> offered(const Word* state, std::uint32_t process) const;
  bool offers(const Word* state, std::uint32_t process, std::uint32_t action) const;

  /// `states` ends with a state of `width` words in which the action is enabled. Replaces it by its
  /// successors.
  void advance(std::vector<Word>& states, std::size_t width, std::uint32_t action) const;

 private:
  /// Every process has one. Without a model it has one state, no bits, and offers everything.
  struct Machine {
    std::size_t offset = 0;
    std::uint32_t bits = 0;
    std::uint32_t start = 0;
    std::vector<Word> permitted;                     ///< By state: its own offers, and others' actions.
    std::vector<std::vector<std::uint32_t>> offers;  ///< By state, ascending.
    std::vector<std::vector<std::vector<std::uint32_t>>> targets;  ///< By state and place among the offers.

    std::size_t at(const Word* state) const { return bits == 0 ? 0 : get_bits(state, offset, bits); }
  };

  void add(std::uint32_t process, const automata::TransitionSystem& system);

  const Alphabet& alphabet_;
  std::size_t action_words_;
  std::size_t end_bit_;
  std::size_t most_successor_words_;
  std::vector<Machine> machines_;
};

}  // namespace hearsay::prove
