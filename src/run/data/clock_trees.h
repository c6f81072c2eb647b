// Maps from chains to positions, as trees of 16 branches that never change and so share their parts. A copy
// is one number, and joining two trees skips whatever they share. A tree of height 0 is one leaf, for chains
// 0 to 15.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "run/data/archive.h"

namespace hearsay::run::data {

/// Position 0 is no event.
struct ChainPosition {
  std::uint32_t chain = 0;
  std::uint32_t position = 0;

  auto operator<=>(const ChainPosition&) const = default;
  void serialize(Archive& archive) { archive(chain, position); }
};

struct ClockTree {
  std::uint32_t root = 0;  ///< Node 0 is the empty tree of every height.
  std::uint32_t height = 0;

  void serialize(Archive& archive) { archive(root, height); }
};

class ClockTrees {
 public:
  std::size_t size() const { return nodes_.size(); }

  std::uint32_t get(ClockTree tree, std::uint32_t chain) const {
    if (!covers(tree.height, chain)) return 0;
    std::uint32_t node = tree.root;
    for (std::uint32_t level = tree.height; level > 0; --level)
      node = nodes_[node].cells[branch(chain, level)];
    return nodes_[node].cells[branch(chain, 0)];
  }
  ClockTree with(ClockTree tree, ChainPosition entry);
  /// The greater position on each chain.
  ClockTree join(ClockTree a, ClockTree b);

  /// Calls visit(entry) for each chain with a position, for as long as that returns true. False if it
  /// stopped.
  template <class Visit>
  bool for_each(ClockTree tree, Visit&& visit, std::uint32_t first_chain = 0) const {
    if (tree.root == 0) return true;
    for (std::uint32_t k = 0; k < fanout; ++k) {
      const std::uint32_t cell = nodes_[tree.root].cells[k];
      if (cell == 0) continue;
      const std::uint32_t chain = first_chain + (k << tree.height * branch_bits);
      if (!(tree.height == 0 ? visit(ChainPosition{chain, cell})
                             : for_each({cell, tree.height - 1}, visit, chain)))
        return false;
    }
    return true;
  }

  /// Frees what the given trees do not use, and renumbers them. If asked, lists every entry that they have.
  void collect(const std::vector<ClockTree*>& trees, std::vector<ChainPosition>* entries);

  void serialize(Archive& archive) { archive(nodes_); }

 private:
  static constexpr std::uint32_t branch_bits = 4;
  static constexpr std::uint32_t fanout = 1U << branch_bits;

  /// Positions in a leaf, and nodes elsewhere.
  struct alignas(64) Node {
    std::array<std::uint32_t, fanout> cells{};

    void serialize(Archive& archive) { archive(cells); }
  };
  struct Collection;

  static bool covers(std::uint32_t height, std::uint32_t chain) {
    return std::uint64_t{chain} >> (height + 1) * branch_bits == 0;
  }
  static std::uint32_t branch(std::uint32_t chain, std::uint32_t level) {
    return (chain >> level * branch_bits) % fanout;
  }

  std::uint32_t add(const Node& node);
  ClockTree raised(ClockTree tree);
  std::uint32_t with(std::uint32_t node, std::uint32_t level, ChainPosition entry);
  std::uint32_t join(std::uint32_t a, std::uint32_t b, std::uint32_t level);
  std::uint32_t copy(std::uint32_t node, std::uint32_t level, std::uint32_t first_chain,
                     Collection& collection) const;

  std::vector<Node> nodes_{Node{}};
  std::vector<Node> spare_;
};

}  // namespace hearsay::run::data
