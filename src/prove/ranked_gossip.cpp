#include "prove/ranked_gossip.h"

#include <algorithm>

#include "base/error.h"

namespace hearsay::prove {

RankedGossip::RankedGossip(const cascade::Cascade& cascade)
    : clocks_(cascade),
      rows_(cascade.alphabet.processes.size() * clocks_.counted_processes().size()),
      counters_(cascade.alphabet.processes.size()),
      packed_(words_for(rows_.size() * rank_bits)),
      answered_(words_for(cascade.queries.size())),
      states_(packed_.size()),
      answers_(answered_.size()) {
  const std::vector<std::uint32_t>& counted = clocks_.counted_processes();
  for (std::size_t word = 0; word < rows_.size(); ++word)
    counters_[counted[word % counted.size()]].push_back(word);
  for (const std::vector<std::size_t>& words : counters_) {
    if (words.size() >> rank_bits != 0)
      throw Error("too many processes gossip for a search", "use fewer constants");
  }
  const auto access = [&](std::uint32_t process, bool writes) {
    return run::RowAccess{Carrier::process(process), &rows_[process * counted.size()], true, writes};
  };
  for (const Action& action : cascade.alphabet.actions) {
    accesses_.emplace_back();
    for (const std::uint32_t process : action.processes) accesses_.back().push_back(access(process, true));
  }
  accesses_.emplace_back();
  for (std::uint32_t process = 0; process < counters_.size(); ++process)
    accesses_.back().push_back(access(process, false));
  states_.insert(packed_.data(), states_.prepare(packed_.data()));
}

RankedGossip::Move RankedGossip::step(std::uint32_t state, std::uint32_t action) {
  moves_.resize(states_.size() * accesses_.size());
  Move& move = moves_[state * accesses_.size() + action];
  if (move.next == UINT32_MAX) move = compute(state, action);
  return move;
}

RankedGossip::Move RankedGossip::compute(std::uint32_t state, std::uint32_t action) {
  for (std::size_t word = 0; word < rows_.size(); ++word)
    rows_[word] = get_bits(states_[state], word * rank_bits, rank_bits);
  std::ranges::fill(answered_, 0);
  clocks_.step(accesses_[action], answered_.data());
  pack_ranks();
  return {states_.insert(packed_.data(), states_.prepare(packed_.data())),
          answers_.insert(answered_.data(), answers_.prepare(answered_.data()))};
}

void RankedGossip::pack_ranks() {
  std::vector<Word> ranks;
  for (const std::vector<std::size_t>& words : counters_) {
    // The numbers were ranks one event ago, so they are small. 0 stays 0.
    ranks.assign(words.size() + 2, 0);
    for (const std::size_t word : words) ranks[rows_[word]] = 1;
    ranks[0] = 0;
    for (std::size_t number = 1; number < ranks.size(); ++number) ranks[number] += ranks[number - 1];
    for (const std::size_t word : words)
      put_bits(packed_.data(), word * rank_bits, rank_bits, ranks[rows_[word]]);
  }
}

}  // namespace hearsay::prove
