#include "automata/minimize.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

namespace hearsay::automata {
namespace {

/// States in one array, each block a range of it, with its marked states at the front.
class Partition {
 public:
  explicit Partition(std::uint32_t states)
      : states_(states), position_(states), block_of_(states), blocks_{{0, 0, states}} {
    std::iota(states_.begin(), states_.end(), 0);
    std::iota(position_.begin(), position_.end(), 0);
  }

  std::uint32_t blocks() const { return blocks_.size(); }
  std::uint32_t block_of(std::uint32_t state) const { return block_of_[state]; }
  std::span<const std::uint32_t> members(std::uint32_t block) const {
    return {states_.data() + blocks_[block].begin, states_.data() + blocks_[block].end};
  }

  /// At most once for a state between two splits.
  void mark(std::uint32_t state) {
    Block& block = blocks_[block_of_[state]];
    if (block.unmarked == block.begin) touched_.push_back(block_of_[state]);
    const std::uint32_t other = states_[block.unmarked++];
    std::swap(states_[position_[state]], states_[position_[other]]);
    std::swap(position_[state], position_[other]);
  }

  /// Parts marked from unmarked states. The smaller half becomes a new block, numbered last.
  void split() {
    for (const std::uint32_t index : touched_) {
      const auto [begin, middle, end] = blocks_[index];
      blocks_[index].unmarked = begin;
      if (middle == end) continue;
      Block larger{begin, begin, middle};
      Block smaller{middle, middle, end};
      if (middle - begin < end - middle) std::swap(larger, smaller);
      blocks_[index] = larger;
      blocks_.push_back(smaller);
      for (const std::uint32_t state : members(blocks() - 1)) block_of_[state] = blocks() - 1;
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::uint32_t begin, unmarked, end;
  };
  std::vector<std::uint32_t> states_, position_, block_of_, touched_;
  std::vector<Block> blocks_;
};

Partition equivalent_states(const Dfa& dfa) {
  // The sources of the transitions into (state, letter), as linked lists over the table's entries.
  constexpr auto unnumbered = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> first(dfa.next.size(), unnumbered);
  std::vector<std::uint32_t> following(dfa.next.size());
  for (std::uint32_t entry = 0; entry < dfa.next.size(); ++entry) {
    following[entry] = std::exchange(first[dfa.next[entry] * dfa.letters + entry % dfa.letters], entry);
  }

  Partition partition(dfa.states());
  for (std::uint32_t state = 0; state < dfa.states(); ++state) {
    if (dfa.accepting[state]) partition.mark(state);
  }
  partition.split();
  std::vector<std::uint32_t> splitter;
  for (std::uint32_t block = 1; block < partition.blocks(); ++block) {
    splitter.assign(partition.members(block).begin(), partition.members(block).end());
    for (std::uint32_t letter = 0; letter < dfa.letters; ++letter) {
      for (const std::uint32_t state : splitter) {
        for (auto entry = first[state * dfa.letters + letter]; entry != none; entry = following[entry]) {
          partition.mark(entry / dfa.letters);
        }
      }
      partition.split();
    }
  }
  return partition;
}

}  // namespace

Dfa minimize(const Dfa& dfa) {
  const Partition partition = equivalent_states(dfa);
  const std::uint32_t unseen = partition.blocks();
  std::vector<std::uint32_t> number(partition.blocks(), unseen);
  std::vector<std::uint32_t> representatives{dfa.start};
  number[partition.block_of(dfa.start)] = 0;

  Dfa minimal{.letters = dfa.letters};
  for (std::size_t index = 0; index < representatives.size(); ++index) {
    minimal.accepting.push_back(dfa.accepting[representatives[index]]);
    for (std::uint32_t letter = 0; letter < dfa.letters; ++letter) {
      const std::uint32_t target = dfa.step(representatives[index], letter);
      std::uint32_t& renamed = number[partition.block_of(target)];
      if (renamed == unseen) {
        renamed = representatives.size();
        representatives.push_back(target);
      }
      minimal.next.push_back(renamed);
    }
  }
  return minimal;
}

}  // namespace hearsay::automata
