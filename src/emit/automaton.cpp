#include "emit/automaton.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "cascade/transducer.h"

namespace hearsay::emit {
namespace {

std::string state_text(const cascade::JointState& state) {
  std::string text;
  for (const cascade::Bits& local : state) {
    text += text.empty() ? "(" : ", ";
    for (const bool bit : local) text += bit ? '1' : '0';
    if (local.empty()) text += '-';
  }
  return text + ")";
}

std::string violated_text(const cascade::Cascade& cascade, const cascade::Bits& label) {
  std::string text;
  for (const auto& [name, signal, outward] : cascade.rules) {
    if (label[signal.wire()] == signal.inverted()) text += (text.empty() ? "  violates " : ", ") + name;
  }
  return text;
}

}  // namespace

std::string automaton_text(const cascade::Cascade& cascade, const Limits& limits) {
  const Alphabet& alphabet = cascade.alphabet;
  const cascade::Transducer transducer = cascade::denoted_transducer(cascade);
  std::set<cascade::GlobalState> reached{transducer.automaton.initial};
  std::vector<std::map<cascade::JointState, std::string>> rows(alphabet.actions.size());
  // Each stage's label is copied at each level of the product.
  const std::size_t cost =
      (cascade.stages.size() + 1) * (cascade.wires.size() + 64) * alphabet.actions.size();
  for (std::vector<cascade::GlobalState> pending{transducer.automaton.initial}; !pending.empty();) {
    if (reached.size() * cost > limits.table) {
      throw Error(fmt::format("the automaton is too large to write out ({} so far)",
                              counted(reached.size(), "global state")),
                  "use --emit json or --emit dot for the cascade itself, or raise --max-table");
    }
    const cascade::GlobalState from = std::move(pending.back());
    pending.pop_back();
    for (std::size_t k = 0; k < alphabet.actions.size(); ++k) {
      const Action& action = alphabet.actions[k];
      cascade::GlobalState to = from;
      const cascade::Bits label = cascade::step(transducer, {&action}, to);
      rows[k][cascade::joint_state(from, action)] =
          state_text(cascade::joint_state(to, action)) + violated_text(cascade, label);
      if (reached.insert(to).second) pending.push_back(std::move(to));
    }
  }
  std::string text = fmt::format("{}, from {}\n", counted(reached.size(), "reachable global state"),
                                 state_text(transducer.automaton.initial));
  for (std::size_t k = 0; k < alphabet.actions.size(); ++k) {
    text += printable(alphabet.actions[k].name);
    for (const std::uint32_t process : alphabet.actions[k].processes) {
      text +=
          (process == alphabet.actions[k].processes[0] ? " at " : ", ") + alphabet.processes[process].name;
    }
    for (const auto& [from, to] : rows[k]) text += fmt::format("\n  {} -> {}", state_text(from), to);
    text += "\n";
  }
  return text;
}

}  // namespace hearsay::emit
