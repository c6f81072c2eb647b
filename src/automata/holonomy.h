// The holonomy decomposition (Eilenberg; in the form of Egri-Nagy and Nehaniv).
//
// Its sets are the whole state set, its images under words, and the single states. The tiles of a set are
// the largest sets strictly inside it. A state is named by a chain of tiles, from the whole set down to the
// state; its coordinates say which tile is taken at each step. Sets that words map onto each other form a
// component, and a letter either permutes a component's coordinate or overwrites it, depending only on
// the coordinates at greater heights. That works because a set's tiles cover it and stand lower than it, and
// a letter maps a set either within its component, tile onto tile, or to a lower one.
//
// Take the states 1, 2 and 3, a letter s that swaps 1 and 2, and a letter m that sends 3 to 1. The whole set
// has the tiles {1, 2} and {3}, and {1, 2} has the tiles {1} and {2}. s leaves the upper coordinate alone,
// and m overwrites it with {1, 2}. Under {1, 2}, s swaps the lower coordinate and m keeps it; under {3}, m
// overwrites it with {1}. So the automaton is a reset above a counter modulo 2.
#pragma once

#include <cstdint>
#include <vector>

#include "automata/machine.h"
#include "base/bits.h"
#include "hearsay/limits.h"

namespace hearsay::automata {

class Holonomy {
 public:
  /// Set q is the single state q; the others follow.
  using Set = std::uint32_t;

  struct Component {
    std::uint32_t height = 0;  ///< 0 for single states. Above that of each tile and of each other image.
    std::vector<Set> sets;
  };

  /// There may be 2^states images. Throws Error when they outgrow `limits.table`.
  Holonomy(const Semiautomaton& automaton, const Limits& limits);

  Set whole() const { return whole_; }
  std::uint32_t sets() const { return static_cast<std::uint32_t>(members_.size()); }
  const std::vector<Component>& components() const { return components_; }
  std::uint32_t component(Set set) const { return component_[set]; }
  std::uint32_t height(Set set) const { return components_[component_[set]].height; }
  /// In the order of their coordinates.
  const std::vector<Set>& tiles(Set set) const { return tiles_[set]; }
  Set image(Set set, std::uint32_t letter) const { return images_[set][letter]; }

  /// The coordinate of a tile of `set` that contains `part`, which lies strictly inside the set.
  std::uint32_t tile_around(Set set, Set part) const;
  /// What the letter does to the coordinate, given that the set's image is in the set's own component.
  Transformation permutation(Set set, std::uint32_t letter) const;

 private:
  void find_images(const Semiautomaton& automaton, const Limits& limits);
  void find_tiles(const Limits& limits);
  void carry_tiles(Set first);
  void find_heights();
  bool is_layered() const;
  bool contains(Set set, Set part) const;

  Set whole_ = 0;
  std::vector<std::vector<Word>> members_;
  std::vector<std::vector<Set>> images_;
  std::vector<std::vector<Set>> tiles_;
  std::vector<std::uint32_t> component_;
  std::vector<Component> components_;
};

}  // namespace hearsay::automata
