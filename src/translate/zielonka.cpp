#include "translate/zielonka.h"

#include <algorithm>

#include "automata/monoid.h"
#include "translate/distribute.h"
#include "translate/signal_circuit.h"

namespace hearsay::translate {
namespace {

using automata::Wire;

/// Numbers in binary, functions as lookups, and memory as table stages.
class BinaryArithmetic : public Arithmetic {
 public:
  explicit BinaryArithmetic(cascade::Compiler& compiler)
      : compiler_(compiler), gates_(compiler.builder(), {}) {}

  automata::Circuit& gates() override { return gates_; }
  Wire wire(logic::Formula formula) override { return compiler_.signal(formula).code; }

  Numeral apply(const Numeral& left, const Numeral& right, const std::vector<std::uint32_t>& table,
                std::uint32_t count) override {
    std::vector<Wire> inputs = right.wires;
    inputs.insert(inputs.end(), left.wires.begin(), left.wires.end());
    if (std::min(left.count, right.count) == 1 && table == automata::identity(table.size())) {
      inputs.resize(bits_for(count), gates_.constant(false));
      return {count, inputs};
    }
    compiler_.builder().check_table(inputs.size(), 1);
    std::vector<std::uint32_t> padded(std::size_t{1} << inputs.size());
    for (std::size_t row = 0; row < left.count; ++row) {
      std::copy_n(table.begin() + row * right.count, right.count,
                  padded.begin() + (row << right.wires.size()));
    }
    constexpr std::size_t most_inputs_for_gates = 2;
    if (inputs.size() > most_inputs_for_gates) {
      return {count,
              wires_of(compiler_.builder().lookup(signals_of(inputs), bits_for(count), std::move(padded)))};
    }
    const std::vector<Wire> letters = gates_.decode(inputs, padded.size());
    std::vector<std::vector<Wire>> results(count);
    for (std::size_t letter = 0; letter < letters.size(); ++letter)
      results[padded[letter]].push_back(letters[letter]);
    return {count, gates_.encode(gates_.any_of_each(results))};
  }

  Numeral remember(std::uint32_t process, const automata::Semiautomaton& automaton,
                   const Numeral& letter) override {
    return {automaton.states,
            SignalCircuit(compiler_.builder(), Carrier::process(process)).table(automaton, letter.wires)};
  }

 private:
  cascade::Compiler& compiler_;
  SignalCircuit gates_;
};

}  // namespace

cascade::Signal distribute_automaton(cascade::Compiler& compiler, const logic::Automaton& automaton) {
  BinaryArithmetic arithmetic(compiler);
  return {distribute(compiler.theory(), automaton, arithmetic, compiler.builder().limits())};
}

}  // namespace hearsay::translate
