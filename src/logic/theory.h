// The meaning of a whole spec, with the syntax gone. Translations turn one theory into another.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "automata/machine.h"
#include "hearsay/error.h"
#include "logic/formulas.h"

namespace hearsay::logic {

struct Named {
  std::string name;
  Formula formula;
  std::uint64_t line = 0;  ///< Of the statement in the spec.
  /// If it looks outward, its root in Data::outward. Its formula is then `true`.
  std::optional<std::uint32_t> outward;
};

/// Letters are the alphabet's declared actions. The DFA is minimal, and independent actions commute in it.
struct Automaton {
  std::string name;
  automata::Dfa dfa;
};

/// Letters are the alphabet's declared actions, all of them on the process.
struct Model {
  std::uint32_t process = 0;
  automata::TransitionSystem system;
  std::vector<std::string> state_names;
};

/// The first place that takes the spec out of the paper's setting.
struct Opening {
  Location location;
  std::string what;
};

struct Theory {
  Alphabet alphabet;
  Formulas formulas;
  std::vector<Named> lets;  ///< Those of events.
  std::vector<Named> rules;
  std::vector<Named> finals;  ///< An `automaton` statement is the final `accepts(k)`.
  std::vector<Named> assumptions;
  std::vector<Automaton> automata;
  std::vector<Model> models;
  std::optional<Opening> opening;
  std::optional<Opening> infinite;  ///< The first place that needs a data operator.
};

/// Throws if the spec needs a data operator. `user` is what cannot run one, such as "prove".
void require_finite(const std::optional<Opening>& infinite, std::string_view user);

/// Throws unless the spec is finite and its alphabet closed. `user` is what needs it, such as "localize".
void require_closed(const Theory& theory, std::string_view user);

}  // namespace hearsay::logic
