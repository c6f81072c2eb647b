#include "log/formats/spans/graph.h"

#include <cassert>
#include <numeric>
#include <queue>

namespace hearsay::log::spans {
namespace {

/// The nodes in the order in which a depth-first search leaves them.
std::vector<std::uint32_t> postorder(std::size_t nodes, const Graph& graph) {
  std::vector<std::uint32_t> order;
  order.reserve(nodes);
  std::vector<bool> seen(nodes);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> path;  // A node, and how many neighbours it has tried.
  const auto visit = [&](std::uint32_t node) {
    if (!seen[node]) path.emplace_back(node, 0);
    seen[node] = true;
  };
  for (std::uint32_t root = 0; root < nodes; ++root) {
    for (visit(root); !path.empty();) {
      auto& [node, tried] = path.back();
      if (tried < graph.neighbours(node).size()) {
        visit(graph.neighbours(node)[tried++]);
      } else {
        order.push_back(node);
        path.pop_back();
      }
    }
  }
  return order;
}

}  // namespace

Graph::Graph(std::size_t nodes, std::span<const Edge> edges, Direction direction)
    : starts_(nodes + 1), neighbours_(edges.size()) {
  const auto source = direction == Direction::forward ? &Edge::from : &Edge::to;
  const auto target = direction == Direction::forward ? &Edge::to : &Edge::from;
  for (const Edge& edge : edges) ++starts_[edge.*source];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t at = edges.size(); at-- > 0;)
    neighbours_[--starts_[edges[at].*source]] = edges[at].*target;
}

// Kosaraju's algorithm: whatever still leads to the node that the search left last, that node leads to.
std::vector<std::uint32_t> strong_components(std::size_t nodes, std::span<const Edge> edges) {
  constexpr std::uint32_t unknown = ~std::uint32_t{0};
  std::vector<std::uint32_t> roots = postorder(nodes, Graph(nodes, edges));
  const Graph backward(nodes, edges, Graph::Direction::backward);
  std::vector<std::uint32_t> component(nodes, unknown);
  std::vector<std::uint32_t> open;
  for (; !roots.empty(); roots.pop_back()) {
    for (open.push_back(roots.back()); !open.empty();) {
      const std::uint32_t node = open.back();
      open.pop_back();
      if (component[node] != unknown) continue;
      component[node] = roots.back();
      open.insert(open.end(), backward.neighbours(node).begin(), backward.neighbours(node).end());
    }
  }
  return component;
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
