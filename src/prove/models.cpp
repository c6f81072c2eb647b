#include "prove/models.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"

namespace hearsay::prove {

Models::Models(const logic::Theory& theory, std::size_t first_bit, const Limits& limits)
    : alphabet_(theory.alphabet),
      action_words_(words_for(alphabet_.actions.size())),
      end_bit_(first_bit),
      most_successor_words_(limits.table) {
  for (std::uint32_t process = 0; process < alphabet_.processes.size(); ++process) {
    const auto model = std::ranges::find(theory.models, process, &logic::Model::process);
    if (model != theory.models.end()) {
      if (model->system.states * action_words_ > limits.table) {
        throw Error(fmt::format("the model of `{}` needs a table of more than {} entries",
                                alphabet_.processes[process].name, with_commas(limits.table)),
                    "raise --max-table");
      }
      add(process, model->system);
      continue;
    }
    automata::TransitionSystem anything{1};
    for (std::uint32_t action = 0; action < alphabet_.actions.size(); ++action) {
      if (std::ranges::binary_search(alphabet_.actions[action].processes, process))
        anything.transitions.push_back({0, action, 0});
    }
    add(process, anything);
  }
}

void Models::add(std::uint32_t process, const automata::TransitionSystem& system) {
  Machine& machine = machines_.emplace_back(Machine{end_bit_, bits_for(system.states), system.start});
  end_bit_ += machine.bits;
  std::vector<Word> foreign(action_words_);
  for (std::uint32_t action = 0; action < alphabet_.actions.size(); ++action) {
    or_bit(foreign.data(), action, !std::ranges::binary_search(alphabet_.actions[action].processes, process));
  }
  std::vector<std::map<std::uint32_t, std::set<std::uint32_t>>> moves(system.states);
  for (const auto [from, action, to] : system.transitions) moves[from][action].insert(to);
  for (const auto& from_here : moves) {
    std::vector<Word> permitted = foreign;
    machine.offers.emplace_back();
    machine.targets.emplace_back();
    for (const auto& [action, targets] : from_here) {
      or_bit(permitted.data(), action);
      machine.offers.back().push_back(action);
      machine.targets.back().emplace_back(targets.begin(), targets.end());
    }
    machine.permitted.insert(machine.permitted.end(), permitted.begin(), permitted.end());
  }
}

void Models::start(Word* state) const {
  for (const Machine& machine : machines_) {
    if (machine.bits != 0) put_bits(state, machine.offset, machine.bits, machine.start);
  }
}

void Models::enabled(const Word* state, Word* actions) const {
  for (std::size_t at = 0; at < action_words_; ++at) {
    Word all = ~Word{0};
    for (const Machine& machine : machines_) all &= machine.permitted[machine.at(state) * action_words_ + at];
    actions[at] = all;
  }
}

std::span<const std::uint32_t> Models::offered(const Word* state, std::uint32_t process) const {
  return machines_[process].offers[machines_[process].at(state)];
}

bool Models::offers(const Word* state, std::uint32_t process, std::uint32_t action) const {
  return get_bit(&machines_[process].permitted[machines_[process].at(state) * action_words_], action);
}

void Models::advance(std::vector<Word>& states, std::size_t width, std::uint32_t action) const {
  const std::size_t first = states.size() - width;
  for (const std::uint32_t process : alphabet_.actions[action].processes) {
    const Machine& machine = machines_[process];
    if (machine.bits == 0) continue;
    const std::size_t from = machine.at(&states[first]);
    const std::vector<std::uint32_t>& offers = machine.offers[from];
    const std::vector<std::uint32_t>& targets =
        machine.targets[from][std::ranges::lower_bound(offers, action) - offers.begin()];
    const std::size_t so_far = states.size() - first;
    if (targets.size() > 1) {
      if (so_far * targets.size() > most_successor_words_) {
        throw Error(fmt::format("the models have too many ways to take `{}` together",
                                alphabet_.actions[action].name),
                    "make fewer of them choose at that action, or raise --max-table");
      }
      states.resize(first + so_far * targets.size());
      for (std::size_t k = 1; k < targets.size(); ++k)
        std::copy_n(&states[first], so_far, &states[first + k * so_far]);
    }
    Word* state = &states[first];
    for (const std::uint32_t target : targets) {
      for (const Word* end = state + so_far; state != end; state += width)
        put_bits(state, machine.offset, machine.bits, target);
    }
  }
}

}  // namespace hearsay::prove
