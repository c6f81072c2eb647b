#include "automata/components.h"

#include <algorithm>

namespace hearsay::automata {

std::vector<std::vector<std::uint32_t>> strong_components(const Graph& graph) {
  struct Visit {
    std::uint32_t node, rank, edge;
  };
  // A node's rank is its place on `open`, from 1; `lowest` is the least rank that it is known to reach.
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t closed = -1;
  std::vector<std::uint32_t> lowest(graph.size(), unseen);
  std::vector<std::uint32_t> open;
  std::vector<Visit> visits;
  std::vector<std::vector<std::uint32_t>> components;
  const auto enter = [&](std::uint32_t node) {
    open.push_back(node);
    lowest[node] = open.size();
    visits.push_back({node, lowest[node], 0});
  };

  for (std::uint32_t root = 0; root < graph.size(); ++root) {
    if (lowest[root] == unseen) enter(root);
    while (!visits.empty()) {
      const auto [node, rank, edge] = visits.back();
      if (edge == graph[node].size()) {
        visits.pop_back();
        if (lowest[node] != rank) continue;
        components.emplace_back(open.begin() + rank - 1, open.end());
        open.resize(rank - 1);
        for (const std::uint32_t member : components.back()) lowest[member] = closed;
      } else if (const std::uint32_t next = graph[node][edge]; lowest[next] == unseen) {
        enter(next);
      } else {
        lowest[node] = std::min(lowest[node], lowest[next]);
        ++visits.back().edge;
      }
    }
  }
  return components;
}

}  // namespace hearsay::automata
