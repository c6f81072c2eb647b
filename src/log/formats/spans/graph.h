// A directed graph on numbered nodes. Nothing recurses, since a path may be millions of nodes long.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace hearsay::log::spans {

struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

class Graph {
 public:
  enum class Direction : std::uint8_t { forward, backward };

  Graph() = default;
  Graph(std::size_t nodes, std::span<const Edge> edges, Direction direction = Direction::forward);

  /// In the order of the edges.
  std::span<const std::uint32_t> neighbours(std::uint32_t node) const {
    return std::span(neighbours_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> neighbours_;
};

/// A number for each node, the same for two nodes just if each leads to the other.
std::vector<std::uint32_t> component_numbers(std::size_t nodes, std::span<const Edge> edges);

/// The nodes of a graph with no cycle, each as the least of those whose predecessors have all come.
std::vector<std::uint32_t> least_topological_order(std::size_t nodes, std::span<const Edge> edges);

}  // namespace hearsay::log::spans
