#include "translate/synth.h"

#include <unordered_map>

#include "translate/distribute.h"
#include "translate/formula_circuit.h"

namespace hearsay::translate {
namespace {

using automata::Wire;
using logic::Formula;
using logic::Kind;

/// A formula for each number but 0.
class FormulaArithmetic : public Arithmetic {
 public:
  FormulaArithmetic(logic::Formulas& formulas, const Limits& limits)
      : formulas_(formulas), limits_(limits), gates_(formulas, 0, limits) {}

  automata::Circuit& gates() override { return gates_; }
  Wire wire(Formula formula) override { return formula.code; }

  Numeral apply(const Numeral& left, const Numeral& right, const std::vector<std::uint32_t>& table,
                std::uint32_t count) override {
    const std::vector<Wire> rows = cases(left);
    const std::vector<Wire> columns = cases(right);
    std::vector<std::vector<Wire>> results(count - 1);
    for (std::uint32_t row = 0; row < left.count; ++row) {
      std::map<std::uint32_t, std::vector<Wire>> by_result;
      for (std::uint32_t column = 0; column < right.count; ++column) {
        by_result[table[row * right.count + column]].push_back(columns[column]);
      }
      for (const auto& [result, group] : by_result) {
        if (result == 0) continue;
        results[result - 1].push_back(by_result.size() == 1 ? rows[row]
                                                            : gates_.both(rows[row], gates_.any(group)));
      }
    }
    return {count, gates_.any_of_each(results)};
  }

  Numeral remember(std::uint32_t process, const automata::Semiautomaton& automaton,
                   const Numeral& letter) override {
    const std::vector<Wire> guards = cases(letter);
    automata::Causes causes;
    for (std::uint32_t index = 0; index < letter.count; ++index)
      causes[automaton.letters[index]].push_back(guards[index]);
    FormulaCircuit circuit(formulas_, process, limits_);
    const std::vector<Wire> states = circuit.track(circuit.gather(automaton.states, 0, causes));
    return {automaton.states, {states.begin() + 1, states.end()}};
  }

 private:
  std::vector<Wire> cases(const Numeral& numeral) {
    std::vector<Wire> wires{gates_.negate(gates_.any(numeral.wires))};
    wires.insert(wires.end(), numeral.wires.begin(), numeral.wires.end());
    return wires;
  }

  logic::Formulas& formulas_;
  const Limits& limits_;
  FormulaCircuit gates_;
};

/// What a Boolean combination of `previously@p φ` and L constants says at the closing event, as a trace
/// formula.
Formula at_end(logic::Formulas& formulas, Formula root) {
  std::unordered_map<std::uint32_t, Formula> done;
  const auto image = [&](Formula formula) { return done.at(formula.node()).negated_if(formula.negated()); };
  for (std::vector<Formula> pending{root}; !pending.empty();) {
    const Formula formula = pending.back().positive();
    const logic::Node node = formulas[formula];
    Formula result = formula;
    if (node.kind == Kind::conjunction) {
      const std::size_t waiting = pending.size();
      for (const Formula operand : {node.left(), node.right()}) {
        if (!done.contains(operand.node())) pending.push_back(operand);
      }
      if (pending.size() != waiting) continue;
      result = formulas.both(image(node.left()), image(node.right()));
    } else if (node.kind == Kind::diamond) {
      result = formulas.end_at(formulas[node.path()].move().carrier.index, node.right());
    }
    done[formula.node()] = result;
    pending.pop_back();
  }
  return image(root);
}

}  // namespace

logic::Theory synth(logic::Theory theory, const Limits& limits) {
  logic::require_closed(theory, "synth");
  FormulaArithmetic arithmetic(theory.formulas, limits);
  for (logic::Named& final : theory.finals) {
    const logic::Node node = theory.formulas[final.formula];
    if (node.kind != Kind::accepts) continue;
    final.formula =
        at_end(theory.formulas, {distribute(theory, theory.automata[node.index()], arithmetic, limits)});
  }
  theory.automata.clear();
  return theory;
}

}  // namespace hearsay::translate
