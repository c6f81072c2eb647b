#include "run/data/clock_trees.h"

#include <algorithm>

namespace hearsay::run::data {

[[gnu::flatten]] std::uint32_t ClockTrees::add(const Node& node) {
  nodes_.push_back(node);
  return nodes_.size() - 1;
}

ClockTree ClockTrees::raised(ClockTree tree) {
  return {tree.root == 0 ? 0 : add({{tree.root}}), tree.height + 1};
}

ClockTree ClockTrees::with(ClockTree tree, ChainPosition entry) {
  while (!covers(tree.height, entry.chain)) tree = raised(tree);
  return {with(tree.root, tree.height, entry), tree.height};
}

std::uint32_t ClockTrees::with(std::uint32_t node, std::uint32_t level, ChainPosition entry) {
  const std::uint32_t at = branch(entry.chain, level);
  const std::uint32_t cell = level == 0 ? entry.position : with(nodes_[node].cells[at], level - 1, entry);
  const std::uint32_t changed = add(nodes_[node]);
  nodes_[changed].cells[at] = cell;
  return changed;
}

ClockTree ClockTrees::join(ClockTree a, ClockTree b) {
  if (a.root == 0 || b.root == 0) return a.root == 0 ? b : a;
  while (a.height < b.height) a = raised(a);
  while (b.height < a.height) b = raised(b);
  return {join(a.root, b.root, a.height), a.height};
}

std::uint32_t ClockTrees::join(std::uint32_t a, std::uint32_t b, std::uint32_t level) {
  if (a == b || b == 0) return a;
  if (a == 0) return b;
  Node joined;
  if (level == 0) {
    // Positions stay below 2^31, and every x86-64 compares signed numbers four at a time.
    const Node& left = nodes_[a];
    const Node& right = nodes_[b];
    for (std::uint32_t k = 0; k < fanout; ++k)
      joined.cells[k] = std::max<std::int32_t>(left.cells[k], right.cells[k]);
  } else {
    for (std::uint32_t k = 0; k < fanout; ++k)
      joined.cells[k] = join(nodes_[a].cells[k], nodes_[b].cells[k], level - 1);
  }
  std::uint32_t unlike_a = 0;
  std::uint32_t unlike_b = 0;
  for (std::uint32_t k = 0; k < fanout; ++k) {
    unlike_a |= joined.cells[k] ^ nodes_[a].cells[k];
    unlike_b |= joined.cells[k] ^ nodes_[b].cells[k];
  }
  if (unlike_a == 0) return a;
  return unlike_b == 0 ? b : add(joined);
}

struct ClockTrees::Collection {
  std::vector<Node>& kept;
  std::vector<std::uint32_t> numbers;
  std::vector<ChainPosition>* entries;
};

std::uint32_t ClockTrees::copy(std::uint32_t node, std::uint32_t level, std::uint32_t first_chain,
                               Collection& collection) const {
  if (node == 0 || collection.numbers[node] != 0) return collection.numbers[node];
  Node moved = nodes_[node];
  for (std::uint32_t k = 0; k < fanout && (level != 0 || collection.entries != nullptr); ++k) {
    if (moved.cells[k] == 0) continue;
    const std::uint32_t chain = first_chain + (k << level * branch_bits);
    if (level != 0) {
      moved.cells[k] = copy(moved.cells[k], level - 1, chain, collection);
    } else {
      collection.entries->push_back({chain, moved.cells[k]});
    }
  }
  collection.kept.push_back(moved);
  return collection.numbers[node] = collection.kept.size() - 1;
}

void ClockTrees::collect(const std::vector<ClockTree*>& trees, std::vector<ChainPosition>* entries) {
  spare_.assign(1, {});
  Collection collection{spare_, std::vector<std::uint32_t>(nodes_.size()), entries};
  for (ClockTree* tree : trees) tree->root = copy(tree->root, tree->height, 0, collection);
  nodes_.swap(spare_);
}

}  // namespace hearsay::run::data
