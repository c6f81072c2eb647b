// Where a decomposed automaton is built: Boolean wires, two-state resets and permutation automata.
// A cascade's signals are one such place, and formulas are another.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "automata/machine.h"

namespace hearsay::automata {

using Wire = std::uint32_t;

/// At most one guard holds at a step, and picks the letter. With none, the state stays.
struct GuardedAutomaton : Semiautomaton {
  std::vector<Wire> guards;
};

/// For each transformation, the wires that cause it.
using Causes = std::map<Transformation, std::vector<Wire>>;

/// Memory is read before the step that changes it.
class Circuit {
 public:
  virtual ~Circuit() = default;

  virtual Wire constant(bool value) = 0;
  virtual Wire negate(Wire wire) = 0;
  virtual Wire both(Wire left, Wire right) = 0;
  virtual Wire either(Wire left, Wire right) = 0;
  /// A bit that starts clear. `set` and `clear` never hold together.
  virtual Wire reset(Wire set, Wire clear) = 0;
  /// A wire for each state of an automaton whose letters are permutations and reach every state.
  virtual std::vector<Wire> permute(const GuardedAutomaton& automaton) = 0;

  /// A balanced tree, so that a long list gives no deep formula.
  Wire any(std::span<const Wire> wires);
  std::vector<Wire> any_of_each(const std::vector<std::vector<Wire>>& lists);
  /// One letter for each transformation that can occur, but for the identity.
  GuardedAutomaton gather(std::uint32_t states, std::uint32_t start, const Causes& causes);
  /// Bits, lowest first, to a wire for each number below `count`. The bits never spell a larger number.
  std::vector<Wire> decode(std::span<const Wire> bits, std::uint32_t count);
  /// The converse, where at most one of the wires holds. With none, the number is 0.
  std::vector<Wire> encode(std::span<const Wire> numbers);
};

}  // namespace hearsay::automata
