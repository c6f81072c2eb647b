// Clock gossip as a finite automaton over the actions, built as the search asks for it.
// Only the order among one process's numbers matters, so replacing them by their ranks leaves finitely many
// global states. That needs a view of every row, which a search has and a monitor has not.
#pragma once

#include <vector>

#include "prove/state_set.h"
#include "run/gossip/clocks.h"

namespace hearsay::prove {

class RankedGossip {
 public:
  struct Move {
    std::uint32_t next = UINT32_MAX;
    std::uint32_t answers = 0;
  };

  /// The cascade must have queries. State 0 is the start.
  explicit RankedGossip(const cascade::Cascade& cascade);

  /// The action after the last declared one is the closing event.
  Move step(std::uint32_t state, std::uint32_t action);
  /// A bit for each query.
  const Word* answers(std::uint32_t number) const { return answers_[number]; }
  std::size_t words_stored() const { return moves_.size() + states_.size() * packed_.size(); }

 private:
  static constexpr std::size_t rank_bits = 16;

  Move compute(std::uint32_t state, std::uint32_t action);
  void pack_ranks();

  run::ClockGossip clocks_;
  std::vector<Word> rows_;
  std::vector<std::vector<run::RowAccess>> accesses_;  ///< By action.
  std::vector<std::vector<std::size_t>>
      counters_;  ///< By process: the words of rows_ that number its events.
  std::vector<Word> packed_;
  std::vector<Word> answered_;
  StateSet states_;
  StateSet answers_;
  std::vector<Move> moves_;
};

}  // namespace hearsay::prove
