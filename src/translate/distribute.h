// A regular trace language as a cascade of localized automata over its transition monoid.
// Each process keeps the monoid element of each of its views (views.h). The construction is written once,
// over numbers held on wires, and serves both for stages (zielonka.h) and for formulas (synth.h).
#pragma once

#include <cstdint>
#include <vector>

#include "automata/circuit.h"
#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

/// A number below `count`. It is 0 when no wire holds, and for a count of 2 its one wire means 1.
struct Numeral {
  std::uint32_t count = 1;
  std::vector<automata::Wire> wires;
};

/// How numbers are held and remembered. Equal counts give equally many wires.
class Arithmetic {
 public:
  virtual ~Arithmetic() = default;

  virtual automata::Circuit& gates() = 0;
  virtual automata::Wire wire(logic::Formula formula) = 0;
  /// `table[left * right.count + right]`, which is below `count`.
  virtual Numeral apply(const Numeral& left, const Numeral& right, const std::vector<std::uint32_t>& table,
                        std::uint32_t count) = 0;
  /// The state, before the event, of an automaton on the process that starts in state 0.
  virtual Numeral remember(std::uint32_t process, const automata::Semiautomaton& automaton,
                           const Numeral& letter) = 0;
};

/// A wire that tells, at the closing event, whether the automaton accepts. Throws Error at a limit.
automata::Wire distribute(logic::Theory& theory, const logic::Automaton& automaton, Arithmetic& arithmetic,
                          const Limits& limits);

}  // namespace hearsay::translate
