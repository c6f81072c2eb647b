#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

#include "automata/commutation.h"
#include "automata/minimize.h"

namespace hearsay::automata {
namespace {

using Letters = std::vector<std::uint32_t>;

Dfa random_dfa(std::mt19937& random, std::uint32_t states, std::uint32_t letters) {
  Dfa dfa{.letters = letters, .start = static_cast<std::uint32_t>(random() % states)};
  for (std::uint32_t state = 0; state < states; ++state) {
    dfa.accepting.push_back(random() % 4 == 0);
    for (std::uint32_t letter = 0; letter < letters; ++letter) {
      dfa.next.push_back(random() % 2 == 0 ? state : random() % states);
    }
  }
  return dfa;
}

bool accepts(const Dfa& dfa, const Letters& word, std::uint32_t state) {
  for (const std::uint32_t letter : word) state = dfa.step(state, letter);
  return dfa.accepting[state];
}

/// Shortest first.
std::vector<Letters> all_words(std::uint32_t letters, std::size_t longest) {
  std::vector<Letters> words{{}};
  for (std::size_t index = 0; words[index].size() < longest; ++index) {
    for (std::uint32_t letter = 0; letter < letters; ++letter) {
      Letters longer = words[index];
      longer.push_back(letter);
      words.push_back(longer);
    }
  }
  return words;
}

bool first_two(std::uint32_t letter, std::uint32_t other) { return letter + other == 1; }

TEST(Minimize, KeepsTheLanguageWithOneStateForEachResidual) {
  std::mt19937 random(1);
  const auto words = all_words(2, 7);
  for (int round = 0; round < 300; ++round) {
    const Dfa dfa = random_dfa(random, 1 + round % 8, 2);
    const Dfa minimal = minimize(dfa);
    std::set<std::uint32_t> reached;
    for (const Letters& word : words) {
      ASSERT_EQ(accepts(minimal, word, minimal.start), accepts(dfa, word, dfa.start));
      std::uint32_t state = dfa.start;
      for (const std::uint32_t letter : word) state = dfa.step(state, letter);
      reached.insert(state);
    }
    std::set<std::vector<bool>> residuals;
    for (const std::uint32_t state : reached) {
      std::vector<bool> answers(words.size());
      std::transform(words.begin(), words.end(), answers.begin(),
                     [&](const Letters& word) { return accepts(dfa, word, state); });
      residuals.insert(answers);
    }
    ASSERT_EQ(minimal.states(), residuals.size());
  }
}

TEST(Minimize, TakesAnEmptyAlphabet) {
  EXPECT_EQ(minimize({.letters = 0, .start = 1, .accepting = {false, true}}).accepting, std::vector{true});
}

/// 0 if no swap changes the answer for any of the words.
std::size_t shortest_swap_that_matters(const Dfa& dfa, const std::vector<Letters>& words) {
  for (const Letters& word : words) {
    for (std::size_t at = 1; at < word.size(); ++at) {
      if (!first_two(word[at - 1], word[at])) continue;
      Letters swapped = word;
      std::swap(swapped[at - 1], swapped[at]);
      if (accepts(dfa, word, dfa.start) != accepts(dfa, swapped, dfa.start)) return word.size();
    }
  }
  return 0;
}

TEST(Commutation, FindsShortestWordsThatDifferByOneSwap) {
  std::mt19937 random(2);
  const auto words = all_words(3, 7);
  int refused = 0;
  for (int round = 0; round < 300; ++round) {
    const Dfa dfa = random_dfa(random, 2 + round % 4, 3);
    const auto pair = find_noncommuting_words(dfa, first_two);
    ASSERT_EQ(pair ? pair->accepted.size() : 0, shortest_swap_that_matters(dfa, words));
    if (!pair) continue;
    ++refused;
    EXPECT_TRUE(accepts(dfa, pair->accepted, dfa.start));
    EXPECT_FALSE(accepts(dfa, pair->rejected, dfa.start));
    Letters swapped = pair->accepted;
    const auto at = std::ranges::mismatch(swapped, pair->rejected).in1;
    EXPECT_TRUE(first_two(at[0], at[1]));
    std::swap(at[0], at[1]);
    EXPECT_EQ(swapped, pair->rejected);
  }
  EXPECT_GT(refused, 50);
}

TEST(Commutation, JudgesTheLanguageAndNotTheTable) {
  // 01 and 10 lead to different states, 3 and 4, that accept the same words.
  const Dfa dfa{2, 0, {false, false, false, true, true}, {1, 2, 1, 3, 4, 2, 3, 3, 4, 4}};
  EXPECT_FALSE(find_noncommuting_words(dfa, first_two));
}

TEST(Commutation, FindsALongWitnessInALargeAutomaton) {
  // Letter 0 counts and letter 1 starts again.
  constexpr std::uint32_t states = 50'000;
  Dfa dfa{.letters = 2};
  for (std::uint32_t state = 0; state < states; ++state) {
    dfa.accepting.push_back(state == states - 1);
    dfa.next.insert(dfa.next.end(), {(state + 1) % states, 0});
  }
  EXPECT_EQ(find_noncommuting_words(dfa, first_two).value().accepted.size(), states);
}

}  // namespace
}  // namespace hearsay::automata
