#include "support/architectures.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <sstream>

namespace hearsay::testing {
namespace {

int process_count(const std::string& locations) { return std::ranges::max(locations) - '0' + 1; }

/// Whether the word stays the least of its trace when the action is added.
bool stays_least(const Alphabet& alphabet, const Actions& word, std::uint32_t action) {
  for (auto earlier = word.rbegin(); earlier != word.rend() && alphabet.independent(*earlier, action);
       ++earlier) {
    if (*earlier > action) return false;
  }
  return true;
}

}  // namespace

std::string architecture(const std::string& locations) {
  std::string text;
  for (int process = 0; process < process_count(locations); ++process) {
    text += fmt::format("process p{}\n", process);
  }
  std::istringstream in(locations);
  for (std::string location; in >> location; text += "\n") {
    text += "action a" + location;
    for (const char digit : location)
      text += fmt::format("{} p{}", digit == location[0] ? " at" : ",", digit);
  }
  return text;
}

std::string with_all_constants(const std::string& locations) {
  std::string text = architecture(locations);
  const int n = process_count(locations);
  for (int i = 0; i < n; ++i) {
    for (int j = -1; j < n; ++j) {
      const std::string left = j < 0 ? fmt::format("p{}", i) : fmt::format("p{}, p{}", i, j);
      for (int k = 0; k < n; ++k) {
        text += fmt::format("rule y{0}: Y({1}) <= Y(p{2})\nfinal l{0}: L({1}) <= L(p{2})\n",
                            (i * (n + 1) + j + 1) * n + k, left, k);
      }
    }
  }
  return text;
}

std::string random_locations(unsigned seed, std::size_t processes, std::size_t count) {
  std::mt19937 random(seed);
  std::set<std::set<char>> locations;
  while (count-- > 0) {
    std::set<char> location;
    for (int draws = random() % 3 == 0 ? 3 : 2; draws > 0; --draws) {
      location.insert(static_cast<char>('0' + random() % processes));
    }
    locations.insert(location);
  }
  std::string text;
  for (const std::set<char>& location : locations)
    text += std::string(location.begin(), location.end()) + " ";
  return text;
}

Actions uneven_word(const Alphabet& alphabet, unsigned seed, std::size_t length) {
  std::mt19937 random(seed);
  const std::size_t actions = alphabet.actions.size();
  Actions word;
  while (word.size() < length) {
    Actions allowed(1 + random() % (2 * actions));
    for (std::uint32_t& action : allowed) action = random() % actions;
    for (std::size_t left = random() % (6 * actions); left > 0 && word.size() < length; --left) {
      word.push_back(allowed[random() % allowed.size()]);
    }
  }
  return word;
}

std::string spelled(const Alphabet& alphabet, const Actions& word) {
  std::string text;
  for (const std::uint32_t action : word) text += alphabet.actions[action].name + " ";
  return text;
}

void for_each_trace(const Alphabet& alphabet, std::size_t longest, unsigned samples,
                    const std::function<void(const Actions&)>& visit) {
  Actions word;
  const std::function<void()> extend = [&] {
    for (std::uint32_t action = 0; action < alphabet.actions.size() && word.size() < longest; ++action) {
      if (::testing::Test::HasFailure() || !stays_least(alphabet, word, action)) continue;
      word.push_back(action);
      visit(word);
      extend();
      word.pop_back();
    }
  };
  extend();
  for (unsigned seed = 0; seed < samples; ++seed, word.clear()) {
    for (const std::uint32_t action : uneven_word(alphabet, seed, 60)) {
      if (::testing::Test::HasFailure()) return;
      word.push_back(action);
      visit(word);
    }
  }
}

Replay::Replay(cascade::Cascade cascade)
    : cascade_(std::move(cascade)), layout_(cascade_), stepper_(cascade_, layout_), history_(1) {
  for (std::uint32_t process = 0; process < cascade_.alphabet.processes.size(); ++process) {
    history_[0].emplace_back(layout_.words(Carrier::process(process)));
  }
}

std::vector<bool> Replay::step(const Actions& word) {
  history_.resize(word.size());
  Rows& rows = history_.emplace_back(history_.back());
  const Action& action = cascade_.alphabet.actions[word.back()];
  std::vector<Word> tests(words_for(cascade_.alphabet.tests.size()));
  or_bit(tests.data(), action.test);
  std::vector<run::RowAccess> accesses;
  accesses.reserve(action.processes.size());
  for (const std::uint32_t process : action.processes) {
    accesses.push_back({Carrier::process(process), rows[process].data()});
  }
  stepper_.step(tests.data(), accesses);
  return values(cascade_.rules);
}

std::vector<bool> Replay::finals() {
  std::vector<run::RowAccess> accesses;
  for (std::vector<Word>& row : history_.back()) {
    accesses.push_back({Carrier::process(accesses.size()), row.data(), true, false});
  }
  stepper_.close(accesses);
  return values(cascade_.finals);
}

std::vector<bool> Replay::values(const std::vector<cascade::Output>& outputs) const {
  std::vector<bool> result(outputs.size());
  for (std::size_t k = 0; k < outputs.size(); ++k) result[k] = stepper_.value(outputs[k].signal);
  return result;
}

}  // namespace hearsay::testing
