// From a theory to its cascade, through whichever translations the options ask for.
#pragma once

#include <vector>

#include "cascade/cascade.h"
#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

struct BuildOptions {
  cascade::GossipMethod gossip = cascade::GossipMethod::clocks;
  /// Build each automaton's monoid stages, in place of running it on the whole log. Needs a closed alphabet.
  bool distribute_automata = false;
  /// Implies `distribute_automata`.
  bool krohn_rhodes = false;
  bool with_lets = false;
  /// Event formulas of the theory, for Cascade::probes.
  std::vector<logic::Named> probes;
  Limits limits;
};

cascade::Cascade build_cascade(logic::Theory theory, const BuildOptions& options = {});

}  // namespace hearsay::translate
