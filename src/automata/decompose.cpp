#include "automata/decompose.h"

#include <algorithm>
#include <map>

#include "automata/holonomy.h"
#include "automata/monoid.h"
#include "base/text.h"
#include "hearsay/error.h"

namespace hearsay::automata {
namespace {

using Set = Holonomy::Set;
/// Wires of which any one is enough.
using Cases = std::vector<Wire>;

/// What the heights above have settled about a step: the old chain has come down to `before`, the new one
/// to `after`, and the letter maps `before` into `after`.
struct Situation {
  Set before = 0;
  Set after = 0;
  std::uint32_t letter = 0;
  auto operator<=>(const Situation&) const = default;
};

/// The letter of a situation whose `before` already is the image, a single state.
constexpr std::uint32_t applied = -1;

/// One component's coordinate. It is held as r·g: a permutation changes the group element g alone, and
/// writing the value c resets r to c·g⁻¹. The components of one height share the bits of r.
struct Coordinate {
  Causes permutations;
  std::map<std::uint32_t, Cases> writes;
  std::vector<std::pair<Transformation, Wire>> elements;  ///< Each g, and when it is the old one.
  std::vector<Wire> values;                               ///< When each value is the old one.
};

class Decomposer {
 public:
  Decomposer(const GuardedAutomaton& automaton, Circuit& circuit, const Limits& limits)
      : automaton_(automaton),
        holonomy_(automaton, limits),
        circuit_(circuit),
        limits_(limits),
        levels_(holonomy_.height(holonomy_.whole()) + 1) {}

  std::vector<Wire> run() {
    const Set whole = holonomy_.whole();
    for (Set set = whole; holonomy_.height(set) > 0;) {
      const std::uint32_t tile = holonomy_.tile_around(set, automaton_.start);
      levels_[holonomy_.height(set)].start = tile;
      set = holonomy_.tiles(set)[tile];
    }
    levels_.back().chain[whole].push_back(circuit_.constant(true));
    for (std::uint32_t letter = 0; letter < automaton_.guards.size(); ++letter) {
      add({whole, whole, letter}, automaton_.guards[letter]);
    }
    for (; levels_.size() > 1; levels_.pop_back()) build_level();

    std::vector<Wire> states(automaton_.states, circuit_.constant(false));
    for (const auto& [state, cases] : levels_[0].chain) states[state] = circuit_.any(cases);
    return states;
  }

 private:
  struct Level {
    std::uint32_t start = 0;                ///< The coordinate of the start state.
    std::map<Set, Cases> chain;             ///< When the old chain passes through each set.
    std::map<Situation, Cases> situations;  ///< Those whose higher set has this height.
    std::map<std::uint32_t, Coordinate> coordinates;
  };

  std::uint32_t height() const { return levels_.size() - 1; }
  Coordinate& coordinate(Set set) { return levels_.back().coordinates[holonomy_.component(set)]; }
  Set image(const Situation& step) const {
    return step.letter == applied ? step.before : holonomy_.image(step.before, step.letter);
  }

  Wire both(Wire left, Wire right) {
    if (++gates_ > limits_.table) {
      throw Error("the holonomy decomposition needs more than " + counted(limits_.table, "gate"),
                  "simplify the longest starred path or the automaton, or raise --max-table");
    }
    return circuit_.both(left, right);
  }

  void add(Situation step, Wire when) {
    if (when == circuit_.constant(false)) return;
    // Once the new state is known, the old chain has no more to say.
    if (holonomy_.height(image(step)) == 0) step = {image(step), step.after, applied};
    const std::uint32_t level = std::max(holonomy_.height(step.before), holonomy_.height(step.after));
    if (level > 0) levels_[level].situations[step].push_back(when);
  }

  void build_level() {
    Level& level = levels_.back();
    std::vector<std::pair<Situation, Wire>> open;
    for (const auto& [step, cases] : level.situations) {
      const Wire when = circuit_.any(cases);
      const Situation rest = holonomy_.height(step.after) == height() ? act(step, when) : step;
      open.emplace_back(rest, when);
    }
    for (const auto& [set, cases] : level.chain) coordinate(set);
    for (const auto& [step, when] : open) {
      if (holonomy_.height(step.before) == height()) coordinate(step.before);
    }
    build_memory();

    for (const auto& [step, when] : open) descend(step, when);
    for (const auto& [set, cases] : level.chain) {
      const Wire when = circuit_.any(cases);
      for (std::uint32_t index = 0; index < holonomy_.tiles(set).size(); ++index) {
        const Set tile = holonomy_.tiles(set)[index];
        const Wire taken = both(when, coordinate(set).values[index]);
        if (taken != circuit_.constant(false)) levels_[holonomy_.height(tile)].chain[tile].push_back(taken);
      }
    }
  }

  /// Records what the step does to the coordinate of `after`. A write settles the new chain's next tile.
  Situation act(Situation step, Wire when) {
    Coordinate& target = coordinate(step.after);
    if (image(step) == step.after) {
      target.permutations[holonomy_.permutation(step.before, step.letter)].push_back(when);
    } else {
      const std::uint32_t tile = holonomy_.tile_around(step.after, image(step));
      target.writes[tile].push_back(when);
      step.after = holonomy_.tiles(step.after)[tile];
    }
    return step;
  }

  /// Follows the old chain past this height. After a permutation, the new chain takes the image of its tile.
  void descend(const Situation& step, Wire when) {
    if (holonomy_.height(step.before) < height()) return add(step, when);
    const bool permuted = holonomy_.height(step.after) == height();
    const std::vector<Wire>& values = coordinate(step.before).values;
    for (std::uint32_t index = 0; index < values.size(); ++index) {
      const Set tile = holonomy_.tiles(step.before)[index];
      add({tile, permuted ? holonomy_.image(tile, step.letter) : step.after, step.letter},
          both(when, values[index]));
    }
  }

  void build_memory() {
    Level& level = levels_.back();
    std::map<std::uint32_t, Cases> writes;
    for (auto& [component, held] : level.coordinates) {
      held.values.resize(holonomy_.tiles(holonomy_.components()[component].sets[0]).size());
      build_group(held);
      for (const auto& [value, cases] : held.writes) {
        const Wire when = circuit_.any(cases);
        for (const auto& [element, is_old] : held.elements) {
          writes[std::ranges::find(element, value) - element.begin()].push_back(both(when, is_old));
        }
      }
    }
    const auto stored = build_resets(writes, level.start);
    for (auto& [component, held] : level.coordinates) {
      std::vector<Cases> values(held.values.size());
      for (const auto& [value, is_stored] : stored) {
        if (value >= values.size()) break;
        for (const auto& [element, is_old] : held.elements)
          values[element[value]].push_back(both(is_stored, is_old));
      }
      held.values = circuit_.any_of_each(values);
    }
  }

  void build_group(Coordinate& held) {
    const GuardedAutomaton generators = circuit_.gather(held.values.size(), 0, held.permutations);
    const auto group = Monoid::generate(generators, limits_.monoid);
    if (!group) {
      throw Error("a holonomy group has more than " + counted(limits_.monoid, "element"),
                  "raise --max-monoid; a permutation stage has a state for each element");
    }
    GuardedAutomaton regular{{group->size(), 0}, generators.guards};
    regular.letters.resize(regular.guards.size());
    for (std::uint32_t letter = 0; letter < regular.letters.size(); ++letter) {
      for (std::uint32_t element = 0; element < group->size(); ++element) {
        regular.letters[letter].push_back(group->step(element, letter));
      }
    }
    const auto old = group->size() == 1 ? std::vector{circuit_.constant(true)} : circuit_.permute(regular);
    for (std::uint32_t element = 0; element < group->size(); ++element) {
      held.elements.emplace_back(group->map(element), old[element]);
    }
  }

  /// A register of two-state resets that can hold `start`, as its code 0, and each value written.
  std::map<std::uint32_t, Wire> build_resets(const std::map<std::uint32_t, Cases>& writes,
                                             std::uint32_t start) {
    std::vector<std::uint32_t> values{start};
    std::vector<Wire> written{writes.contains(start) ? circuit_.any(writes.at(start))
                                                     : circuit_.constant(false)};
    for (const auto& [value, cases] : writes) {
      if (value == start) continue;
      values.push_back(value);
      written.push_back(circuit_.any(cases));
    }
    const Wire any_write = circuit_.any(written);
    std::vector<Wire> bits = circuit_.encode(written);
    for (Wire& bit : bits) bit = circuit_.reset(bit, both(any_write, circuit_.negate(bit)));
    const std::vector<Wire> codes = circuit_.decode(bits, values.size());
    std::map<std::uint32_t, Wire> stored;
    for (std::size_t code = 0; code < values.size(); ++code) stored[values[code]] = codes[code];
    return stored;
  }

  const GuardedAutomaton& automaton_;
  const Holonomy holonomy_;
  Circuit& circuit_;
  const Limits& limits_;
  std::vector<Level> levels_;  ///< By height. The last is being built.
  std::size_t gates_ = 0;
};

}  // namespace

std::vector<Wire> decompose(const GuardedAutomaton& automaton, Circuit& circuit, const Limits& limits) {
  return Decomposer(automaton, circuit, limits).run();
}

}  // namespace hearsay::automata
