#include "spec/lower_declarations.h"

#include <fmt/core.h>

#include "automata/commutation.h"
#include "automata/minimize.h"
#include "logic/walk.h"
#include "spec/print.h"

namespace hearsay::spec {
namespace {

using logic::Formula;

class Conditions {
 public:
  explicit Conditions(logic::Theory& theory)
      : formulas_(theory.formulas), list_(theory.alphabet.conditions) {}

  std::uint32_t of(Formula formula) {
    numbers_.resize(formulas_.size());
    for (const logic::Term term : walk_.discover(formulas_, formula)) {
      numbers_[term.number] = build(formulas_[term.formula()]);
    }
    return known(formula);
  }

 private:
  using Kind = Condition::Kind;

  std::uint32_t add(Condition condition) {
    list_.push_back(condition);
    return static_cast<std::uint32_t>(list_.size() - 1);
  }

  std::uint32_t known(Formula formula) {
    const std::uint32_t number = numbers_[formula.node()];
    return formula.negated() ? add({Kind::negation, number}) : number;
  }

  std::uint32_t build(const logic::Node& node) {
    if (node.kind == logic::Kind::test) return add({Kind::test, node.index()});
    if (node.kind == logic::Kind::constant) return add({Kind::always});
    const std::uint32_t both = add({Kind::conjunction, known(node.left()), known(node.right())});
    if (node.kind == logic::Kind::conjunction) return both;
    const std::uint32_t either = add({Kind::disjunction, known(node.left()), known(node.right())});
    return add({Kind::conjunction, either, add({Kind::negation, both})});
  }

  const logic::Formulas& formulas_;
  std::vector<Condition>& list_;
  logic::Walk walk_;
  std::vector<std::uint32_t> numbers_;
};

std::string word_text(const Alphabet& alphabet, const std::vector<std::uint32_t>& word) {
  std::string text;
  for (const std::uint32_t letter : word) {
    text += (text.empty() ? "" : " ") + action_text(alphabet.actions[letter].name);
  }
  return text;
}

}  // namespace

void lower_conditions(const Spec& spec, const std::vector<Formula>& meanings, logic::Theory& theory) {
  Alphabet& alphabet = theory.alphabet;
  std::vector<Formula> holds(alphabet.processes.size(), logic::falsity.negated_if(alphabet.implicit_process));
  for (const Action& action : alphabet.actions) {
    for (const std::uint32_t p : action.processes) {
      holds[p] = theory.formulas.either(holds[p], theory.formulas.test(action.test));
    }
  }
  Conditions conditions(theory);
  for (std::size_t p = 0; p < alphabet.processes.size(); ++p) {
    const std::optional<NodeId> where = spec.process_where[p];
    alphabet.processes[p].condition = conditions.of(where ? meanings[*where] : holds[p]);
  }
  for (std::size_t f = 0; f < alphabet.families.size(); ++f) {
    if (const std::optional<NodeId> until = spec.family_until[f]) {
      alphabet.families[f].until = conditions.of(meanings[*until]);
    }
  }
  for (std::size_t c = 0; c < alphabet.channels.size(); ++c) {
    const auto [sends, receives] = spec.channel_where[c];
    if (sends) alphabet.channels[c].send.where = conditions.of(meanings[*sends]);
    if (receives) alphabet.channels[c].receive.where = conditions.of(meanings[*receives]);
  }
}

logic::Automaton lower_automaton(const Spec& spec, const Machine& machine, const Limits& limits) {
  const Alphabet& alphabet = spec.alphabet;
  const std::uint32_t sink = machine.system.states;
  automata::Dfa dfa{static_cast<std::uint32_t>(alphabet.actions.size()), machine.system.start};
  if (std::size_t{sink} * dfa.letters > limits.table) {
    spec.source.fail(machine.span, fmt::format("this automaton has more than {} transitions", limits.table),
                     "raise --max-table");
  }
  dfa.accepting.resize(sink + 1);
  dfa.next.assign((std::size_t{sink} + 1) * dfa.letters, sink);
  for (const std::uint32_t state : machine.accepting) dfa.accepting[state] = true;
  for (const auto [from, letter, to] : machine.system.transitions) dfa.next[from * dfa.letters + letter] = to;
  dfa = automata::minimize(dfa);

  const auto words =
      automata::find_noncommuting_words(dfa, [&](auto a, auto b) { return alphabet.independent(a, b); });
  if (words) {
    spec.source.fail(
        machine.span,
        fmt::format("`{}` accepts `{}` but rejects `{}`, which is the same trace", machine.name,
                    word_text(alphabet, words->accepted), word_text(alphabet, words->rejected)),
        "actions that share no process have no order: give both words one answer, or put the two "
        "actions on a common process");
  }
  return {machine.name, std::move(dfa)};
}

}  // namespace hearsay::spec
