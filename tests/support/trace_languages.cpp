#include "support/trace_languages.h"

#include <fmt/core.h>

#include <algorithm>

#include "automata/minimize.h"
#include "automata/monoid.h"

namespace hearsay::testing {
namespace {

std::uint32_t process_count(const Architecture& architecture) {
  std::uint32_t count = 0;
  for (const auto& location : architecture) count = std::max(count, std::ranges::max(location) + 1);
  return count;
}

automata::Dfa random_asynchronous_automaton(std::mt19937& random, const Architecture& architecture) {
  constexpr std::uint32_t local_states = 2;
  // A global state is a number with a digit for each process.
  std::vector<std::uint32_t> weights{1};
  while (weights.size() <= process_count(architecture)) weights.push_back(weights.back() * local_states);
  const std::uint32_t states = weights.back();
  automata::Dfa dfa{.letters = static_cast<std::uint32_t>(architecture.size())};
  dfa.next.resize(states * dfa.letters);
  for (std::uint32_t action = 0; action < dfa.letters; ++action) {
    const auto own_part = [&](std::uint32_t state) {
      std::uint32_t part = 0;
      for (const std::uint32_t process : architecture[action])
        part += state / weights[process] % local_states * weights[process];
      return part;
    };
    std::vector<std::uint32_t> targets(states);
    for (std::uint32_t& target : targets) target = own_part(random() % states);
    for (std::uint32_t state = 0; state < states; ++state) {
      dfa.next[state * dfa.letters + action] = state - own_part(state) + targets[own_part(state)];
    }
  }
  for (std::uint32_t state = 0; state < states; ++state)
    dfa.accepting.push_back(state == 0 || random() % 2 == 0);
  return dfa;
}

}  // namespace

std::string automaton_spec(const Architecture& architecture, const automata::Dfa& dfa) {
  std::string text;
  for (std::uint32_t process = 0; process < process_count(architecture); ++process)
    text += fmt::format("process p{}\n", process);
  for (std::size_t action = 0; action < architecture.size(); ++action) {
    text += fmt::format("action a{} at", action);
    for (const std::uint32_t process : architecture[action]) text += fmt::format(" p{},", process);
    text.back() = '\n';
  }
  text += fmt::format("automaton m {{\n  start s{}\n", dfa.start);
  std::string accepting;
  for (std::uint32_t state = 0; state < dfa.states(); ++state) {
    if (dfa.accepting[state]) accepting += fmt::format("{} s{}", accepting.empty() ? "  accept" : ",", state);
  }
  text += accepting + '\n';
  for (std::size_t entry = 0; entry < dfa.next.size(); ++entry) {
    text += fmt::format("  s{} a{} -> s{}\n", entry / dfa.letters, entry % dfa.letters, dfa.next[entry]);
  }
  return text + "}\n";
}

automata::Dfa random_trace_automaton(std::mt19937& random, const Architecture& architecture) {
  while (true) {
    const automata::Dfa dfa = automata::minimize(random_asynchronous_automaton(random, architecture));
    if (dfa.states() > 2 && automata::Monoid::generate(automata::semiautomaton_of(dfa), 150)) return dfa;
  }
}

Trace random_word(std::mt19937& random, const Alphabet& alphabet, std::size_t length) {
  std::vector<std::string> urn;
  for (const Action& action : alphabet.actions) urn.insert(urn.end(), random() % 3 == 0 ? 1 : 4, action.name);
  Trace trace(length);
  for (Event& event : trace) event.action = urn[random() % urn.size()];
  return trace;
}

}  // namespace hearsay::testing
