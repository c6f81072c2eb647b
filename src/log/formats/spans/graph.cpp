#include "log/formats/spans/graph.h"

#include <cassert>
#include <numeric>
#include <queue>

#include "base/components.h"

namespace hearsay::log::spans {

Graph::Graph(std::size_t nodes, std::span<const Edge> edges, Direction direction)
    : starts_(nodes + 1), neighbours_(edges.size()) {
  const auto source = direction == Direction::forward ? &Edge::from : &Edge::to;
  const auto target = direction == Direction::forward ? &Edge::to : &Edge::from;
  for (const Edge& edge : edges) ++starts_[edge.*source];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t at = edges.size(); at-- > 0;)
    neighbours_[--starts_[edges[at].*source]] = edges[at].*target;
}

std::vector<std::uint32_t> component_numbers(std::size_t nodes, std::span<const Edge> edges) {
  const Graph graph(nodes, edges);
  std::vector<std::uint32_t> numbers(nodes);
  for_each_strong_component(
      nodes, [&](std::uint32_t node) { return graph.neighbours(node); },
      [&](std::span<const std::uint32_t> component) {
        for (const std::uint32_t node : component) numbers[node] = component[0];
      });
  return numbers;
}

std::vector<std::uint32_t> least_topological_order(std::size_t nodes, std::span<const Edge> edges) {
  const Graph graph(nodes, edges);
  std::vector<std::uint32_t> awaited(nodes);
  for (const Edge& edge : edges) ++awaited[edge.to];
  std::vector<std::uint32_t> order;
  order.reserve(nodes);
  // Only nodes that the scan has reached enter the queue, which keeps it short.
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> ready;
  for (std::uint32_t scanned = 0; scanned < nodes; ++scanned) {
    if (awaited[scanned] == 0) ready.push(scanned);
    while (!ready.empty()) {
      order.push_back(ready.top());
      ready.pop();
      for (const std::uint32_t next : graph.neighbours(order.back())) {
        if (--awaited[next] == 0 && next <= scanned) ready.push(next);
      }
    }
  }
  assert(order.size() == nodes);
  return order;
}

}  // namespace hearsay::log::spans
