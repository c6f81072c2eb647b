// Strongly connected components, by Tarjan's algorithm with a stack of its own.
#pragma once

#include <cstdint>
#include <vector>

namespace hearsay::automata {

/// The successors of each node.
using Graph = std::vector<std::vector<std::uint32_t>>;

/// Each component comes after all the others that it reaches.
std::vector<std::vector<std::uint32_t>> strong_components(const Graph& graph);

}  // namespace hearsay::automata
