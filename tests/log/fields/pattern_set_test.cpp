// Many patterns at once, against RE2 on each alone.
#include "log/fields/pattern_set.h"

#include <gtest/gtest.h>
#include <re2/re2.h>

#include <algorithm>
#include <deque>
#include <random>

namespace hearsay::log {
namespace {

std::string strung(std::mt19937& random, const std::vector<std::string>& pieces, std::size_t most) {
  std::string text;
  for (std::size_t left = random() % most + 1; left > 0; --left) text += pieces[random() % pieces.size()];
  return text;
}

TEST(PatternSet, FindsWhatEachPatternFindsAlone) {
  const std::vector<std::string> of_patterns = {"lead",
                                                "leader ",
                                                "kiss",
                                                "follower of term",
                                                "É",
                                                "(?i)",
                                                "(vote|voter)",
                                                "(lead|)",
                                                "(?:kiss)*",
                                                "\\d+",
                                                ".*",
                                                "|",
                                                "^",
                                                "$",
                                                "[Ll]ead",
                                                "\\[",
                                                "x?",
                                                "(l|le|lea)der"};
  const std::vector<std::string> of_texts = {
      "lead", "er ", "LEAD", "kiss", "\u212Ai\u017Fs", "follower of term", "É", "é", "vote", "r", "7",
      "[",    "{",   "x",    "lder"};
  std::mt19937 random(1);
  std::size_t matches = 0;
  for (int round = 0; round < 60; ++round) {
    std::vector<std::string> patterns(round == 0 ? 600 : round % 12 + 1);
    std::deque<RE2> alone;
    for (std::string& pattern : patterns) alone.emplace_back(pattern = strung(random, of_patterns, 3));
    const PatternSet set(patterns);
    std::vector<int> found;
    for (int trial = 0; trial < 100; ++trial) {
      const std::string text = strung(random, of_texts, 6);
      std::vector<int> expected;
      for (int pattern = 0; pattern < std::ssize(alone); ++pattern) {
        if (RE2::PartialMatch(text, alone[pattern])) expected.push_back(pattern);
      }
      matches += expected.size();
      set.search(text, trial % 2 == 0, found);
      ASSERT_EQ(found, expected) << text << " " << ::testing::PrintToString(patterns);
      set.candidates(text, found);
      ASSERT_TRUE(std::ranges::includes(found, expected)) << text;
    }
  }
  EXPECT_GT(matches, 5000);
}

// Over two letters, literals share fronts of every length.
TEST(PatternSet, TellsApartLiteralsThatBeginAlike) {
  std::mt19937 random(1);
  std::vector<std::string> literals(60);
  for (std::string& literal : literals) literal = "aaa" + strung(random, {"a", "a", "b", "aaaaaaa"}, 6);
  const PatternSet set(literals);
  std::vector<int> found;
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = strung(random, {"a", "b", "aaa", "aaaaaaa"}, 9);
    std::vector<int> expected;
    for (int literal = 0; literal < std::ssize(literals); ++literal) {
      if (text.find(literals[literal]) != std::string::npos) expected.push_back(literal);
    }
    set.search(text, false, found);
    ASSERT_EQ(found, expected) << text;
  }
}

TEST(PatternSet, FindsLettersThatLieBeyondAscii) {
  std::vector<int> found;
  for (const char* pattern : {"(?i)kiss", "(?i:k)iss", "\u212Aiss", R"(\x{212A}iss)"}) {
    PatternSet({"lead", pattern}).search("a \u212Aiss", true, found);
    EXPECT_EQ(found, std::vector<int>{1}) << pattern;
  }
}

TEST(PatternSet, RulesOutPatternsByTheirLiterals) {
  const PatternSet set({"(\\w+) became leader", "(?:write|pwrite64)\\(\\d+"});
  std::vector<int> found;
  set.candidates("n1 became follower", found);
  EXPECT_EQ(found, std::vector<int>{});
  set.candidates("né became follower", found);
  EXPECT_EQ(found, std::vector<int>{});
  set.candidates("12 pwrite64(x", found);
  EXPECT_EQ(found, std::vector<int>{1});
}

}  // namespace
}  // namespace hearsay::log
