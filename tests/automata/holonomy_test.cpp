#include "automata/holonomy.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <random>
#include <set>

#include "automata/decompose.h"
#include "automata/monoid.h"
#include "automata/permutations.h"
#include "hearsay/error.h"

namespace hearsay::automata {
namespace {

Semiautomaton from_one(std::vector<Transformation> generators) {
  for (Transformation& map : generators) {
    for (std::uint32_t& state : map) --state;
  }
  return {static_cast<std::uint32_t>(generators[0].size()), 0, generators};
}

const Semiautomaton becks = from_one({{1, 2, 3, 1, 1, 1},
                                      {4, 4, 4, 5, 4, 6},
                                      {4, 4, 4, 5, 6, 4},
                                      {4, 4, 4, 4, 5, 5},
                                      {4, 4, 4, 1, 2, 3},
                                      {2, 3, 1, 4, 4, 4}});
const Semiautomaton two_maps = from_one({{1, 1, 2, 3, 5, 4}, {3, 4, 1, 6, 1, 5}});
const Semiautomaton all_maps = from_one({{2, 3, 4, 5, 1}, {2, 1, 3, 4, 5}, {1, 1, 3, 4, 5}});

/// From the top level down: each component's tiles, and the order of its group.
using Levels = std::vector<std::multiset<std::pair<std::uint32_t, std::uint32_t>>>;

/// Generators of the component's holonomy group, acting on its coordinate.
Semiautomaton group_of(const Holonomy& holonomy, std::uint32_t component, std::size_t letters) {
  const std::vector<Holonomy::Set>& sets = holonomy.components()[component].sets;
  std::set<Transformation> generators;
  for (const Holonomy::Set set : sets) {
    for (std::uint32_t letter = 0; letter < letters; ++letter) {
      if (holonomy.component(holonomy.image(set, letter)) == component) {
        generators.insert(holonomy.permutation(set, letter));
      }
    }
  }
  return {
      static_cast<std::uint32_t>(holonomy.tiles(sets[0]).size()), 0, {generators.begin(), generators.end()}};
}

Levels levels_of(const Semiautomaton& automaton) {
  const Holonomy holonomy(automaton, {});
  Levels levels(holonomy.height(holonomy.whole()));
  for (std::uint32_t component = 0; component < holonomy.components().size(); ++component) {
    const std::uint32_t height = holonomy.components()[component].height;
    if (height == 0) continue;
    const Semiautomaton group = group_of(holonomy, component, automaton.letters.size());
    levels[levels.size() - height].emplace(group.states, Monoid::generate(group, 1000).value().size());
  }
  return levels;
}

// The answers are from the tests and manual of the GAP package SgpDec 1.2.0. On these few points a
// group's order names it: 2 is C2, 3 is C3, 6 on three points S3, 12 on four A4, 24 S4 and 120 S5.
TEST(Holonomy, MatchesThePublishedComponents) {
  EXPECT_EQ(levels_of(becks), (Levels{{{2, 1}}, {{3, 6}, {4, 3}}, {{3, 3}, {2, 2}}, {{2, 2}}, {{2, 1}}}));
  EXPECT_EQ(levels_of(two_maps),
            (Levels{{{2, 1}}, {{3, 1}}, {{3, 1}}, {{3, 1}, {4, 12}}, {{3, 6}}, {{2, 2}}}));
  EXPECT_EQ(levels_of(all_maps), (Levels{{{5, 120}}, {{4, 24}}, {{3, 6}}, {{2, 2}}}));
}

TEST(Monoid, MultipliesAsWordsCompose) {
  const Monoid monoid = Monoid::generate(two_maps, 10'000).value();
  for (std::uint32_t left = 0; left < monoid.size(); left += 7) {
    const auto row = monoid.products(left);
    for (std::uint32_t right = 0; right < monoid.size(); ++right) {
      Transformation product = monoid.map(left);
      for (std::uint32_t& state : product) state = monoid.map(right)[state];
      ASSERT_EQ(monoid.map(row[right]), product);
    }
  }
}

TEST(Monoid, StopsAtItsLimit) {
  EXPECT_EQ(Monoid::generate(all_maps, 3125).value().size(), 3125);
  EXPECT_FALSE(Monoid::generate(all_maps, 3124));
}

/// A wire is its value at each step of one fixed word.
class Simulation : public Circuit {
 public:
  using Values = std::vector<bool>;

  explicit Simulation(std::size_t steps) : steps_(steps) {}

  Wire wire(const std::function<bool(std::size_t)>& value_at) {
    Values values(steps_);
    for (std::size_t step = 0; step < steps_; ++step) values[step] = value_at(step);
    wires_.push_back(values);
    return wires_.size() + 1;
  }
  bool at(Wire wire, std::size_t step) const { return wire < 2 ? wire == 1 : wires_[wire - 2][step]; }

  Wire constant(bool value) override { return value ? 1 : 0; }
  Wire negate(Wire operand) override {
    return wire([&](auto step) { return !at(operand, step); });
  }
  Wire both(Wire left, Wire right) override {
    if (left == 0 || right == 0) return 0;
    return wire([&](auto step) { return at(left, step) && at(right, step); });
  }
  Wire either(Wire left, Wire right) override {
    return wire([&](auto step) { return at(left, step) || at(right, step); });
  }
  Wire reset(Wire set, Wire clear) override {
    bool bit = false;
    return wire([&](auto step) {
      EXPECT_FALSE(at(set, step) && at(clear, step));
      return std::exchange(bit, at(set, step) || (bit && !at(clear, step)));
    });
  }
  std::vector<Wire> permute(const GuardedAutomaton& automaton) override {
    EXPECT_TRUE(std::ranges::all_of(automaton.letters, is_permutation));
    group_orders.push_back(automaton.states);
    return run(automaton, automaton.guards);
  }

  std::vector<Wire> run(const Semiautomaton& automaton, std::span<const Wire> guards) {
    std::vector<std::uint32_t> visited{automaton.start};
    for (std::size_t step = 0; step < steps_; ++step) {
      const auto holds = [&](Wire guard) { return at(guard, step); };
      EXPECT_LE(std::ranges::count_if(guards, holds), 1);
      const std::size_t letter = std::ranges::find_if(guards, holds) - guards.begin();
      visited.push_back(letter < guards.size() ? automaton.letters[letter][visited.back()] : visited.back());
    }
    std::vector<Wire> states(automaton.states);
    for (std::uint32_t state = 0; state < automaton.states; ++state) {
      states[state] = wire([&](auto step) { return visited[step] == state; });
    }
    return states;
  }

  std::vector<std::uint32_t> group_orders;

 private:
  std::size_t steps_;
  std::vector<Values> wires_;
};

/// Checks the cascade against the automaton on a random word, and returns the orders of its groups.
std::vector<std::uint32_t> simulate(const Semiautomaton& automaton, std::mt19937& random,
                                    const Limits& limits = {}) {
  std::vector<std::uint32_t> word(60);
  for (std::uint32_t& letter : word) letter = random() % (automaton.letters.size() + 1);
  Simulation circuit(word.size());
  std::vector<Wire> guards(automaton.letters.size());
  for (std::uint32_t letter = 0; letter < guards.size(); ++letter) {
    guards[letter] = circuit.wire([&](auto step) { return word[step] == letter; });
  }
  const auto expected = circuit.run(automaton, guards);
  const auto actual = decompose({automaton, guards}, circuit, limits);
  int wrong = 0;
  for (std::uint32_t state = 0; state < automaton.states; ++state) {
    for (std::size_t step = 0; step < word.size(); ++step) {
      wrong += circuit.at(actual[state], step) != circuit.at(expected[state], step) ? 1 : 0;
    }
  }
  EXPECT_EQ(wrong, 0);
  return circuit.group_orders;
}

Semiautomaton random_automaton(std::mt19937& random, std::uint32_t states) {
  Semiautomaton automaton{states, static_cast<std::uint32_t>(random() % states)};
  automaton.letters.resize(random() % 4, identity(states));
  for (Transformation& map : automaton.letters) {
    if (random() % 2 == 0) std::shuffle(map.begin(), map.end(), random);
    for (auto merges = random() % 3; merges > 0; --merges) map[random() % states] = random() % states;
  }
  return automaton;
}

TEST(Decompose, TracksTheStateOfThePublishedExamples) {
  std::mt19937 random(1);
  simulate(becks, random);
  simulate(two_maps, random);
  EXPECT_EQ(simulate(all_maps, random), (std::vector<std::uint32_t>{120, 24, 6, 2}));
}

TEST(Decompose, TracksTheStateOfRandomAutomata) {
  std::mt19937 random(2);
  for (int round = 0; round < 400; ++round) simulate(random_automaton(random, 1 + round % 6), random);
}

TEST(Decompose, GivesResetsAloneWithoutAGroup) {
  std::mt19937 random(3);
  for (int round = 0; round < 100; ++round) {
    // Maps that keep the order of the states generate no group.
    Semiautomaton automaton = random_automaton(random, 3 + round % 6);
    for (Transformation& map : automaton.letters) std::ranges::sort(map);
    EXPECT_TRUE(simulate(automaton, random).empty());
  }
}

TEST(Decompose, StopsAtItsLimits) {
  std::mt19937 random(4);
  EXPECT_THROW(simulate(all_maps, random, {.monoid = 119}), Error);
  EXPECT_THROW(simulate(all_maps, random, {.table = 500}), Error);
  EXPECT_THROW(Holonomy(all_maps, {.table = 50}), Error);
}

}  // namespace
}  // namespace hearsay::automata
