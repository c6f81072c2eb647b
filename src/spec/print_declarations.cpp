#include "spec/print_declarations.h"

#include <fmt/core.h>

#include "spec/print.h"

namespace hearsay::spec {

std::string print_alphabet(const Alphabet& alphabet) {
  std::string text;
  for (const Process& process : alphabet.processes) text += (text.empty() ? "process " : ", ") + process.name;
  for (const Action& action : alphabet.actions) {
    text += "\naction " + action_text(action.name);
    for (const std::uint32_t process : action.processes) {
      text += (process == action.processes.front() ? " at " : ", ") + alphabet.processes[process].name;
    }
  }
  return text + "\n\n";
}

std::string print_automaton(const Alphabet& alphabet, const logic::Automaton& automaton) {
  const automata::Dfa& dfa = automaton.dfa;
  std::string text = fmt::format("automaton {} {{\n  start s{}\n", automaton.name, dfa.start);
  for (std::uint32_t state = 0; state < dfa.states(); ++state) {
    if (dfa.accepting[state]) text += fmt::format("  accept s{}\n", state);
    for (std::uint32_t letter = 0; letter < dfa.letters; ++letter) {
      text += fmt::format("  s{} {} -> s{}\n", state, action_text(alphabet.actions[letter].name),
                          dfa.step(state, letter));
    }
  }
  return text + "}\n";
}

std::string print_model(const Alphabet& alphabet, const logic::Model& model) {
  std::string text = fmt::format("model {} {{\n  start {}\n", alphabet.processes[model.process].name,
                                 model.state_names[model.system.start]);
  for (const auto [from, letter, to] : model.system.transitions) {
    text += fmt::format("  {} {} -> {}\n", model.state_names[from],
                        action_text(alphabet.actions[letter].name), model.state_names[to]);
  }
  return text + "}\n";
}

}  // namespace hearsay::spec
