#include "automata/holonomy.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "automata/monoid.h"
#include "automata/numbering.h"
#include "base/components.h"
#include "base/text.h"
#include "hearsay/error.h"

namespace hearsay::automata {
namespace {

[[noreturn]] void refuse(std::size_t sets) {
  throw Error("the holonomy decomposition is too large: words map an automaton's states onto " +
                  with_commas(sets) + " sets or more",
              "simplify the longest starred path or the automaton, or raise --max-table");
}

}  // namespace

Holonomy::Holonomy(const Semiautomaton& automaton, const Limits& limits) {
  find_images(automaton, limits);
  find_tiles(limits);
  find_heights();
  assert(is_layered());
}

void Holonomy::find_images(const Semiautomaton& automaton, const Limits& limits) {
  const std::size_t words = words_for(automaton.states);
  const auto check = [&](std::size_t sets) {
    if (sets * (words + automaton.letters.size()) > limits.table) refuse(sets);
  };
  check(automaton.states);
  Numbering<std::vector<Word>> found;
  std::vector<Word> all(words);
  std::vector<Word> image;
  for (std::uint32_t state = 0; state < automaton.states; ++state) {
    image.assign(words, 0);
    or_bit(image.data(), state);
    found.add(image);
    or_bit(all.data(), state);
  }
  whole_ = found.add(all);
  for (Set set = 0; set < found.size(); ++set) {
    check(found.size());
    images_.emplace_back();
    for (const Transformation& letter : automaton.letters) {
      image.assign(words, 0);
      for_each_bit(found[set].data(), automaton.states,
                   [&](auto state) { or_bit(image.data(), letter[state]); });
      images_.back().push_back(found.add(image));
    }
  }
  members_ = std::move(found).values();
}

void Holonomy::find_tiles(const Limits& limits) {
  std::vector<std::uint32_t> size(sets());
  for (Set set = 0; set < sets(); ++set) {
    for (const Word word : members_[set]) size[set] += std::popcount(word);
  }
  std::vector<Set> largest_first = identity(sets());
  std::ranges::sort(largest_first, std::greater(), [&](Set set) { return std::pair(size[set], set); });

  // In this order a component follows those of its tiles and of its images.
  auto classes = strong_components(images_);
  std::vector<std::uint32_t> order = identity(classes.size());
  std::ranges::sort(order, {},
                    [&](std::uint32_t index) { return std::pair(size[classes[index][0]], index); });
  // Each component compares one of its sets with all the smaller sets.
  if (classes.size() * sets() / word_bits > limits.table) refuse(sets());
  component_.resize(sets());
  for (const std::uint32_t index : order) {
    for (const Set set : classes[index]) component_[set] = components_.size();
    components_.push_back({0, std::move(classes[index])});
  }

  tiles_.resize(sets());
  for (const Component& component : components_) {
    const Set first = component.sets[0];
    if (size[first] == 1) continue;
    std::vector<Set>& tiles = tiles_[first];
    const auto smaller =
        std::ranges::partition_point(largest_first, [&](Set set) { return size[set] >= size[first]; });
    std::for_each(smaller, largest_first.end(), [&](Set part) {
      if (contains(first, part) &&
          std::ranges::none_of(tiles, [&](Set tile) { return contains(tile, part); })) {
        tiles.push_back(part);
      }
    });
    carry_tiles(first);
  }
}

// Each component stands as high as it can, as in SgpDec.
void Holonomy::find_heights() {
  std::vector<std::uint32_t> depth(components_.size());
  for (std::uint32_t upper = components_.size(); upper-- > 0;) {
    const auto put_below = [&](Set set) {
      const std::uint32_t lower = component_[set];
      if (lower != upper) depth[lower] = std::max(depth[lower], depth[upper] + 1);
    };
    if (tiles_[components_[upper].sets[0]].empty()) continue;
    for (const Set set : components_[upper].sets) {
      std::ranges::for_each(tiles_[set], put_below);
      std::ranges::for_each(images_[set], put_below);
    }
  }
  const std::uint32_t deepest = std::ranges::max(depth);
  for (std::uint32_t index = 0; index < components_.size(); ++index) {
    if (!tiles_[components_[index].sets[0]].empty()) components_[index].height = deepest - depth[index];
  }
}

// A word that maps one set of a component onto another maps tiles onto tiles, so one search serves all.
void Holonomy::carry_tiles(Set first) {
  for (std::vector<Set> pending{first}; !pending.empty();) {
    const Set set = pending.back();
    pending.pop_back();
    for (std::uint32_t letter = 0; letter < images_[set].size(); ++letter) {
      const Set next = image(set, letter);
      if (component_[next] != component_[first] || !tiles_[next].empty()) continue;
      for (const Set tile : tiles_[set]) tiles_[next].push_back(image(tile, letter));
      pending.push_back(next);
    }
  }
}

bool Holonomy::is_layered() const {
  for (Set set = 0; set < sets(); ++set) {
    if (tiles_[set].empty()) continue;
    const auto is_lower = [&](Set other) { return height(other) < height(set); };
    const auto is_level_or_lower = [&](Set next) {
      return component(next) == component(set) || is_lower(next);
    };
    std::vector<Word> covered(members_[set].size());
    for (const Set tile : tiles_[set])
      std::ranges::transform(covered, members_[tile], covered.begin(), std::bit_or());
    if (covered != members_[set] || !std::ranges::all_of(tiles_[set], is_lower) ||
        !std::ranges::all_of(images_[set], is_level_or_lower)) {
      return false;
    }
  }
  return true;
}

bool Holonomy::contains(Set set, Set part) const {
  return std::equal(members_[set].begin(), members_[set].end(), members_[part].begin(),
                    [](Word outer, Word inner) { return (inner & ~outer) == 0; });
}

std::uint32_t Holonomy::tile_around(Set set, Set part) const {
  return std::ranges::find_if(tiles_[set], [&](Set tile) { return contains(tile, part); }) -
         tiles_[set].begin();
}

Transformation Holonomy::permutation(Set set, std::uint32_t letter) const {
  const std::vector<Set>& targets = tiles_[image(set, letter)];
  Transformation map;
  for (const Set tile : tiles_[set])
    map.push_back(std::ranges::find(targets, image(tile, letter)) - targets.begin());
  return map;
}

}  // namespace hearsay::automata
