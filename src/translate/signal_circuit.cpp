#include "translate/signal_circuit.h"

#include <algorithm>
#include <utility>

#include "automata/monoid.h"

namespace hearsay::translate {

using automata::Wire;
using cascade::Signal;

std::vector<Wire> SignalCircuit::permute(const automata::GuardedAutomaton& automaton) {
  if (automaton.states == 2) {
    const Wire odd = builder_.toggle(carrier_, {any(automaton.guards)}).code;
    return {negate(odd), odd};
  }
  automata::GuardedAutomaton with_rest = automaton;
  with_rest.letters.insert(with_rest.letters.begin(), automata::identity(automaton.states));
  with_rest.guards.insert(with_rest.guards.begin(), constant(false));
  return decode(table(with_rest, encode(with_rest.guards), std::to_string(automaton.states)),
                automaton.states);
}

std::vector<Wire> SignalCircuit::table(const automata::Semiautomaton& automaton, std::span<const Wire> letter,
                                       std::string group_order) {
  builder_.check_table(letter.size(), automaton.states);
  std::vector<std::uint32_t> next;
  for (std::size_t code = 0; code < std::size_t{1} << letter.size(); ++code) {
    // Codes that never occur repeat a letter, so that they add nothing to the stage's monoid.
    const automata::Transformation& map = automaton.letters[code < automaton.letters.size() ? code : 0];
    next.insert(next.end(), map.begin(), map.end());
  }
  return wires_of(builder_.table(carrier_, signals_of(letter), automaton.states, std::move(next),
                                 std::move(group_order)));
}

std::vector<Signal> signals_of(std::span<const Wire> wires) {
  std::vector<Signal> signals(wires.size());
  std::ranges::transform(wires, signals.begin(), [](Wire wire) { return Signal{wire}; });
  return signals;
}

std::vector<Wire> wires_of(std::span<const Signal> signals) {
  std::vector<Wire> wires(signals.size());
  std::ranges::transform(signals, wires.begin(), &Signal::code);
  return wires;
}

}  // namespace hearsay::translate
