// The transition monoid: every transformation of the states that some word causes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/machine.h"

namespace hearsay::automata {

Transformation identity(std::uint32_t states);
bool is_constant(const Transformation& map);
Semiautomaton semiautomaton_of(const Dfa& dfa);

/// Elements are numbered breadth first, and 0 is the identity. Products read left to right, as words do.
class Monoid {
 public:
  /// Gives up on meeting more than `limit` elements.
  static std::optional<Monoid> generate(const Semiautomaton& automaton, std::size_t limit);

  std::uint32_t size() const { return static_cast<std::uint32_t>(maps_.size()); }
  const Transformation& map(std::uint32_t element) const { return maps_[element]; }
  std::uint32_t step(std::uint32_t element, std::uint32_t letter) const {
    return next_[element * letters_ + letter];
  }
  /// `element · other` for every other, in time linear in the size.
  std::vector<std::uint32_t> products(std::uint32_t element) const;

 private:
  std::size_t letters_ = 0;
  std::vector<Transformation> maps_;
  std::vector<std::uint32_t> next_;
  std::vector<std::size_t> found_by_;  ///< The entry of `next_` that first led to each element.
};

}  // namespace hearsay::automata
