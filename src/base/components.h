// Strongly connected components, by Tarjan's algorithm with a stack of its own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace hearsay {

/// Calls visit(nodes) for each component, after all the others that it reaches.
template <class Successors, class Visit>
void for_each_strong_component(std::size_t nodes, Successors&& successors, Visit&& visit) {
  struct Frame {
    std::uint32_t node, rank, edge;
  };
  // A node's rank is its place on `open`, from 1; `lowest` is the least rank that it is known to reach.
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t closed = -1;
  std::vector<std::uint32_t> lowest(nodes, unseen);
  std::vector<std::uint32_t> open;
  std::vector<Frame> path;
  const auto enter = [&](std::uint32_t node) {
    open.push_back(node);
    lowest[node] = open.size();
    path.push_back({node, lowest[node], 0});
  };

  for (std::uint32_t root = 0; root < nodes; ++root) {
    if (lowest[root] == unseen) enter(root);
    while (!path.empty()) {
      const auto [node, rank, edge] = path.back();
      if (edge == successors(node).size()) {
        path.pop_back();
        if (lowest[node] != rank) continue;
        const auto component = std::span<const std::uint32_t>(open).subspan(rank - 1);
        for (const std::uint32_t member : component) lowest[member] = closed;
        visit(component);
        open.resize(rank - 1);
      } else if (const std::uint32_t next = successors(node)[edge]; lowest[next] == unseen) {
        enter(next);
      } else {
        lowest[node] = std::min(lowest[node], lowest[next]);
        ++path.back().edge;
      }
    }
  }
}

/// The successors of each node.
using AdjacencyLists = std::vector<std::vector<std::uint32_t>>;

inline std::vector<std::vector<std::uint32_t>> strong_components(const AdjacencyLists& graph) {
  std::vector<std::vector<std::uint32_t>> components;
  for_each_strong_component(
      graph.size(), [&](std::uint32_t node) { return std::span(graph[node]); },
      [&](std::span<const std::uint32_t> nodes) { components.emplace_back(nodes.begin(), nodes.end()); });
  return components;
}

}  // namespace hearsay
