#include "cascade/machine_stages.h"

#include <utility>

namespace hearsay::cascade {

Signal automaton_accepts(Builder& builder, const automata::Dfa& dfa) {
  std::vector<Signal> actions;
  for (const Action& action : builder.cascade().alphabet.actions)
    actions.push_back(builder.test(action.test));
  std::vector<Signal> letter = builder.encode(actions);
  builder.check_table(letter.size(), dfa.states());
  // Stages start in state 0, so the start state trades numbers with it.
  const auto swapped = [&](std::uint32_t q) { return q == dfa.start ? 0 : q == 0 ? dfa.start : q; };
  std::vector<std::uint32_t> next;
  for (std::uint32_t code = 0; code < 1U << letter.size(); ++code) {
    for (std::uint32_t q = 0; q < dfa.states(); ++q) {
      next.push_back(code == 0 || code > dfa.letters ? q : swapped(dfa.step(swapped(q), code - 1)));
    }
  }
  std::vector<Signal> state = builder.table(Carrier::log(), std::move(letter), dfa.states(), std::move(next));
  std::vector<std::uint32_t> accepting(std::size_t{1} << state.size());
  for (std::uint32_t q = 0; q < dfa.states(); ++q) accepting[q] = dfa.accepting[swapped(q)] ? 1 : 0;
  return builder.lookup(std::move(state), 1, std::move(accepting))[0];
}

Signal model_allows(Builder& builder, const logic::Model& model) {
  // The subset construction, run on the fly: a bit for each state that the process may be in.
  const Carrier carrier = Carrier::process(model.process);
  const std::uint32_t states = model.system.states;
  const Signal begun = builder.reset(carrier, high, low);
  Stage stage{.kind = StageKind::path,
              .carrier = carrier,
              .outputs = states,
              .cells = std::vector<Carrier>(states, carrier)};
  InputNumbers input(stage);
  const auto action = [&](std::uint32_t letter) {
    return builder.test(builder.cascade().alphabet.actions[letter].test);
  };
  for (const auto [from, letter, to] : model.system.transitions) {
    stage.terms.push_back({input(action(letter)), {from}, {to}});
    if (from == model.system.start)
      stage.terms.push_back({input(builder.both(action(letter), !begun)), {}, {to}});
  }
  std::vector<Signal> in_state = builder.add(std::move(stage));
  in_state[model.system.start] = builder.either(in_state[model.system.start], !begun);

  Signal alive = low;
  Signal moves = low;
  for (const Signal state : in_state) alive = builder.either(alive, state);
  for (const automata::Transition& transition : model.system.transitions) {
    moves = builder.either(moves, builder.both(in_state[transition.from], action(transition.letter)));
  }
  return builder.either(!builder.both(builder.on(model.process), alive), moves);
}

}  // namespace hearsay::cascade
