#include "translate/krohn_rhodes.h"

#include <algorithm>
#include <set>

#include "automata/decompose.h"
#include "automata/numbering.h"
#include "base/text.h"
#include "hearsay/error.h"
#include "translate/possible_inputs.h"
#include "translate/signal_circuit.h"

namespace hearsay::translate {
namespace {

using automata::Wire;
using cascade::Signal;
using cascade::Stage;
using cascade::StageKind;
using Valuation = std::vector<bool>;
using State = std::vector<Word>;

void require_localized(const Alphabet& alphabet, const Stage& stage) {
  if (stage.localized()) return;
  std::set<Carrier> carriers(stage.cells.begin(), stage.cells.end());
  carriers.insert(stage.carrier_of(0));
  std::string names;
  for (const Carrier carrier : carriers)
    names += (names.empty() ? "" : ", ") + carrier_name(alphabet, carrier);
  throw Error(
      "--krohn-rhodes needs localized stages, but a path passes state between lifelines, along " + names,
      "keep the moves of each starred path on one process or variable (`before` and a bare `back` do not), "
      "and move along no channel; or leave out --krohn-rhodes");
}

State successor(const Stage& stage, const State& state, const Valuation& inputs) {
  State next(state.size());
  if (stage.kind == StageKind::table) {
    std::size_t letter = 0;
    for (std::size_t input = 0; input < inputs.size(); ++input) letter |= std::size_t{inputs[input]} << input;
    next[0] = stage.table[letter * stage.states + state[0]];
  }
  const auto is_set = [&](std::uint32_t bit) { return get_bit(state.data(), bit); };
  for (const cascade::Term& term : stage.terms) {
    if (!inputs[term.guard] || !(term.from.empty() || std::ranges::any_of(term.from, is_set))) continue;
    for (const std::uint32_t bit : term.to) or_bit(next.data(), bit);
  }
  return next;
}

/// A wire for each valuation, which tests only the inputs that tell the sorted valuations apart.
void recognize(std::span<const Valuation> valuations, const std::vector<Signal>& inputs, Wire given,
               automata::Circuit& circuit, std::vector<Wire>& wires) {
  if (valuations.size() <= 1) return wires.resize(wires.size() + valuations.size(), given);
  std::size_t input = 0;
  while (valuations.front()[input] == valuations.back()[input]) ++input;
  const std::size_t zeros =
      std::ranges::partition_point(valuations, [&](auto& other) { return !other[input]; }) -
      valuations.begin();
  recognize(valuations.first(zeros), inputs, circuit.both(given, (!inputs[input]).code), circuit, wires);
  recognize(valuations.subspan(zeros), inputs, circuit.both(given, inputs[input].code), circuit, wires);
}

std::vector<Signal> decompose_stage(cascade::Builder& builder, const Stage& stage,
                                    const std::vector<Valuation>& letters) {
  automata::Numbering<State> states;
  states.add(State(words_for(stage.outputs)));
  std::vector<automata::Transformation> maps(letters.size());
  for (std::uint32_t state = 0; state < states.size(); ++state) {
    // The decomposition keeps each state as a set of states.
    if (states.size() * (letters.size() + words_for(states.size())) > builder.limits().table) {
      throw Error("a stage of " + counted(stage.outputs, "bit") + " and " +
                      counted(letters.size(), "letter") + " reaches " + counted(states.size(), "state") +
                      " or more, too many to decompose",
                  "simplify the longest starred path or the automaton, or raise --max-table");
    }
    for (std::size_t letter = 0; letter < letters.size(); ++letter) {
      maps[letter].push_back(states.add(successor(stage, states[state], letters[letter])));
    }
  }

  SignalCircuit circuit(builder, stage.carrier);
  std::vector<Wire> guards;
  recognize(letters, stage.inputs, circuit.constant(true), circuit, guards);
  automata::Causes causes;
  for (std::size_t letter = 0; letter < letters.size(); ++letter)
    causes[maps[letter]].push_back(guards[letter]);
  const std::vector<Wire> in_state =
      decompose(circuit.gather(states.size(), 0, causes), circuit, builder.limits());

  // Off its carrier the parts read as zeros, which is the start state, so the outputs are false as they must
  // be.
  std::vector<std::vector<Wire>> outputs(stage.outputs);
  for (std::uint32_t state = 0; state < states.size(); ++state) {
    for_each_bit(states[state].data(), stage.outputs,
                 [&](std::size_t bit) { outputs[bit].push_back(in_state[state]); });
  }
  return signals_of(circuit.any_of_each(outputs));
}

bool needs_decomposing(StageKind kind) {
  switch (kind) {
    case StageKind::path:
    case StageKind::table: return true;
    case StageKind::reset:
    case StageKind::toggle:
    case StageKind::lookup:
    case StageKind::data: break;
  }
  return false;
}

}  // namespace

cascade::Cascade krohn_rhodes(const cascade::Cascade& cascade, const Limits& limits) {
  for (const Stage& stage : cascade.stages) require_localized(cascade.alphabet, stage);
  const PossibleInputs possible(cascade, limits);
  return rewrite_stages(cascade, limits, [&](cascade::Builder& builder, Stage stage) {
    if (!needs_decomposing(stage.kind)) return builder.add(std::move(stage));
    // The original's inputs are made of far fewer gates.
    const std::set<Valuation> letters = possible.of(cascade.stages[cascade.wires[stage.first_output].a]);
    return decompose_stage(builder, stage, {letters.begin(), letters.end()});
  });
}

}  // namespace hearsay::translate
