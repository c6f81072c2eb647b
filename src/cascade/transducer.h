// Asynchronous automata, transducers and the local cascade product, as the paper defines them (section 4.1),
// and the transducer that a cascade denotes. Written to be read beside the paper; the engines are the fast
// way.
#pragma once

#include <functional>
#include <vector>

#include "cascade/cascade.h"

namespace hearsay::cascade {

/// A local state, or a label.
using Bits = std::vector<bool>;
/// An element of S_a: a local state for each process of loc(a), ascending.
using JointState = std::vector<Bits>;
/// A local state for every process.
using GlobalState = std::vector<Bits>;

/// A letter of Σ × Γ, which has the location of its action.
struct Letter {
  const Action* action = nullptr;
  Bits label;
};

struct AsynchronousAutomaton {
  GlobalState initial;
  std::function<JointState(const Letter&, const JointState&)> transition;  ///< δ_a
};

struct Transducer {
  AsynchronousAutomaton automaton;
  std::function<Bits(const Letter&, const JointState&)> output;  ///< μ_a
};

JointState joint_state(const GlobalState& state, const Action& action);

/// Δ_a, which leaves the other processes alone. Returns the event's label.
Bits step(const Transducer& transducer, const Letter& letter, GlobalState& state);

/// Definition 4.1: `second` reads the letters labelled by `first`. States and labels are concatenated.
Transducer local_cascade_product(Transducer first, Transducer second);

/// The product of a transducer for each stage. It labels each event with the value of every wire.
/// The cascade must outlive it, and have a closed alphabet, no gossip query and no stage on the whole log.
Transducer denoted_transducer(const Cascade& cascade);

}  // namespace hearsay::cascade
