// A cascade under construction, seen as a circuit whose memory lies on one carrier. A wire is a signal's
// code.
#pragma once

#include "automata/circuit.h"
#include "cascade/builder.h"

namespace hearsay::translate {

class SignalCircuit : public automata::Circuit {
 public:
  using Wire = automata::Wire;

  SignalCircuit(cascade::Builder& builder, Carrier carrier) : builder_(builder), carrier_(carrier) {}

  Wire constant(bool value) override { return cascade::low.inverted_if(value).code; }
  Wire negate(Wire wire) override { return (!cascade::Signal{wire}).code; }
  Wire both(Wire left, Wire right) override { return builder_.both({left}, {right}).code; }
  Wire either(Wire left, Wire right) override { return builder_.either({left}, {right}).code; }
  Wire reset(Wire set, Wire clear) override { return builder_.reset(carrier_, {set}, {negate(clear)}).code; }
  /// For a group that acts on itself from state 0, as those of automata::decompose do.
  std::vector<Wire> permute(const automata::GuardedAutomaton& automaton) override;

  /// A table stage that starts in state 0. Letter and state are in binary, lowest bit first.
  std::vector<Wire> table(const automata::Semiautomaton& automaton, std::span<const Wire> letter,
                          std::string group_order = "");

 private:
  cascade::Builder& builder_;
  Carrier carrier_;
};

std::vector<cascade::Signal> signals_of(std::span<const automata::Wire> wires);
std::vector<automata::Wire> wires_of(std::span<const cascade::Signal> signals);

}  // namespace hearsay::translate
