// Finite automata as plain tables. Letters and states are numbers from 0.
#pragma once

#include <cstdint>
#include <vector>

namespace hearsay::automata {

/// Complete and deterministic.
struct Dfa {
  std::uint32_t letters = 0;
  std::uint32_t start = 0;
  std::vector<bool> accepting;      ///< One for each state.
  std::vector<std::uint32_t> next;  ///< At [state * letters + letter].

  std::uint32_t states() const { return static_cast<std::uint32_t>(accepting.size()); }
  std::uint32_t step(std::uint32_t state, std::uint32_t letter) const {
    return next[state * letters + letter];
  }
};

/// Where each state goes.
using Transformation = std::vector<std::uint32_t>;

/// Deterministic, with no accepting states.
struct Semiautomaton {
  std::uint32_t states = 0;
  std::uint32_t start = 0;
  std::vector<Transformation> letters;
};

struct Transition {
  std::uint32_t from = 0;
  std::uint32_t letter = 0;
  std::uint32_t to = 0;
};

/// Possibly nondeterministic, and with no accepting states: it allows the words that it can follow.
struct TransitionSystem {
  std::uint32_t states = 0;
  std::uint32_t start = 0;
  std::vector<Transition> transitions;
};

}  // namespace hearsay::automata
