#include "automata/factor.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "automata/monoid.h"
#include "base/bits.h"

namespace hearsay::automata {
namespace {

using Block = std::vector<std::uint32_t>;

/// The smallest set around two states whose images are all equal or disjoint (Atkinson's algorithm).
Block block_around(const Semiautomaton& automaton, std::uint32_t first, std::uint32_t second) {
  std::vector<std::uint32_t> parent = identity(automaton.states);
  const auto root = [&](std::uint32_t state) {
    while (parent[state] != state) state = parent[state] = parent[parent[state]];
    return state;
  };
  for (std::vector pending{std::pair(first, second)}; !pending.empty();) {
    const std::uint32_t left = root(pending.back().first);
    const std::uint32_t right = root(pending.back().second);
    pending.pop_back();
    if (left == right) continue;
    parent[left] = right;
    for (const Transformation& letter : automaton.letters) pending.emplace_back(letter[left], letter[right]);
  }
  Block block{first};
  for (std::uint32_t state = 0; state < automaton.states; ++state) {
    if (state != first && root(state) == root(first)) block.push_back(state);
  }
  return block;
}

/// One automaton follows the block, and a second the place within it. `first` begins with the start state.
std::vector<Wire> by_blocks(const GuardedAutomaton& automaton, const Block& first, Circuit& circuit) {
  std::deque<Block> blocks;  // Grows while a reference into it is held.
  std::vector<std::uint32_t> block_of(automaton.states, automaton.states);
  std::vector<std::uint32_t> place_of(automaton.states);
  const auto add = [&](const Block& source, const Transformation& map) {
    if (block_of[map[source[0]]] != automaton.states) return;
    Block block;
    for (const std::uint32_t state : source) {
      block_of[map[state]] = blocks.size();
      place_of[map[state]] = block.size();
      block.push_back(map[state]);
    }
    blocks.push_back(block);
  };
  add(first, identity(automaton.states));
  for (std::size_t done = 0; done < blocks.size();) {
    const Block& source = blocks[done++];
    for (const Transformation& letter : automaton.letters) add(source, letter);
  }

  Causes outer;
  for (std::size_t letter = 0; letter < automaton.letters.size(); ++letter) {
    Transformation map;
    for (const Block& block : blocks) map.push_back(block_of[automaton.letters[letter][block[0]]]);
    outer[map].push_back(automaton.guards[letter]);
  }
  const std::vector<Wire> in_block = circuit.permute(circuit.gather(blocks.size(), 0, outer));
  Causes inner;
  for (std::size_t letter = 0; letter < automaton.letters.size(); ++letter) {
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      Transformation map;
      for (const std::uint32_t state : blocks[block])
        map.push_back(place_of[automaton.letters[letter][state]]);
      inner[map].push_back(circuit.both(in_block[block], automaton.guards[letter]));
    }
  }
  const std::vector<Wire> at_place = circuit.permute(circuit.gather(first.size(), 0, inner));
  std::vector<Wire> states(automaton.states);
  for (std::uint32_t state = 0; state < automaton.states; ++state) {
    states[state] = circuit.both(in_block[block_of[state]], at_place[place_of[state]]);
  }
  return states;
}

/// If every letter moves some way along the first one's cycle: a counter for each binary digit of the
/// distance, and their sum.
std::optional<std::vector<Wire>> by_digits(const GuardedAutomaton& automaton, Circuit& circuit) {
  const std::uint32_t size = automaton.states;
  std::vector<std::uint32_t> cycle{automaton.start};
  while (automaton.letters[0][cycle.back()] != automaton.start)
    cycle.push_back(automaton.letters[0][cycle.back()]);
  if (cycle.size() != size) return std::nullopt;
  std::vector<Wire> distances(size, circuit.constant(false));
  for (std::size_t letter = 0; letter < automaton.letters.size(); ++letter) {
    const Transformation& map = automaton.letters[letter];
    const std::size_t distance = std::ranges::find(cycle, map[automaton.start]) - cycle.begin();
    for (std::uint32_t at = 0; at < size; ++at) {
      if (map[cycle[at]] != cycle[(at + distance) % size]) return std::nullopt;
    }
    distances[distance] = circuit.either(distances[distance], automaton.guards[letter]);
  }

  Transformation successor = identity(size);
  std::ranges::rotate(successor, successor.begin() + 1);
  std::vector<Wire> sum{circuit.constant(true)};
  std::size_t weight = 1;
  for (const Wire digit : circuit.encode(distances)) {
    const std::vector<Wire> count = circuit.permute({{size, 0, {successor}}, {digit}});
    std::vector<std::vector<Wire>> cases(size);
    for (std::size_t earlier = 0; earlier < sum.size(); ++earlier) {
      for (std::size_t times = 0; times < size; ++times) {
        cases[(earlier + times * weight) % size].push_back(circuit.both(sum[earlier], count[times]));
      }
    }
    sum = circuit.any_of_each(cases);
    weight *= 2;
  }
  std::vector<Wire> states(size);
  for (std::uint32_t at = 0; at < size; ++at) states[cycle[at]] = sum[at];
  return states;
}

}  // namespace

std::optional<std::vector<Wire>> factor_permutations(const GuardedAutomaton& automaton, Circuit& circuit) {
  for (std::uint32_t other = 0; other < automaton.states; ++other) {
    const Block block = block_around(automaton, automaton.start, other);
    if (block.size() > 1 && block.size() < automaton.states) return by_blocks(automaton, block, circuit);
  }
  return automaton.letters.size() > 1 ? by_digits(automaton, circuit) : std::nullopt;
}

}  // namespace hearsay::automata
