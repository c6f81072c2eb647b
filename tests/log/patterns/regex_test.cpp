#include "log/patterns/regex.h"

#include <gtest/gtest.h>
#include <re2/re2.h>

#include <random>

#include "log/patterns/backtracker.h"

namespace hearsay::log {
namespace {

class RandomPatterns {
 public:
  std::string pattern() {
    groups_ = 0;
    return pick({"", "", "(?m)", "(?i)", "(?s)"}) + choice(0);
  }

  std::string text() {
    std::string text;
    for (std::size_t size = random_() % 12; size != 0; --size) {
      const std::string piece = pick({"a", "a", "b", "b", "c", "A", "1", " ", " ", "\n", "-", "]", "{"});
      text += random_() % 40 == 0 ? pick({"é", "É", "\u212A"}) : piece;
      if (random_() % 20 == 0) text.append(random_() % 40, piece[0]);
    }
    return text;
  }

 private:
  std::string pick(std::initializer_list<const char*> options) {
    return options.begin()[random_() % options.size()];
  }

  std::string choice(int depth) {
    std::string pattern;
    for (std::size_t items = random_() % 4 + 1; items != 0; --items) {
      pattern += atom(depth);
      if (random_() % 5 < 2)
        pattern += pick({"*", "+", "?", "{2}", "{1,3}", "{2,}", "{0}"}) + pick({"", "", "?"});
    }
    return random_() % 5 == 0 ? pattern + "|" + choice(depth) : pattern;
  }

  std::string atom(int depth) {
    if (depth < 2 && random_() % 3 == 0) {
      const std::string named = "(?P<g" + std::to_string(groups_++) + ">";
      return pick({named.c_str(), named.c_str(), "(", "(?:", "(?i:"}) + choice(depth + 1) + ")";
    }
    return pick({"a",    "b",     "ab",   "abc",  " ",   ".",           "\\w", "\\w",    "\\S",    "\\d",
                 "\\s",  "[ab]",  "[^a]", "[]a]", "\\]", "[[:alpha:]]", "^",   "$",      "\\b",    "\\B",
                 "\\pL", "\\x61", "é",    "k",    "{",   "{,2}",        "\\n", "[^\\]]", "(?-i)a", "\\z"});
  }

  std::mt19937 random_{1};
  int groups_ = 0;
};

/// Where the match and each named group that is not empty lie.
std::string places(std::string_view text, std::string_view match,
                   const std::vector<std::string_view>& groups) {
  std::string all = std::to_string(match.data() - text.data()) + "+" + std::to_string(match.size());
  for (const std::string_view group : groups) all += group.empty() ? " -" : " " + places(text, group, {});
  return all;
}

std::string search_by_re2(const RE2& re2, std::string_view text, std::size_t from) {
  std::vector<re2::StringPiece> pieces(re2.NumberOfCapturingGroups() + 1);
  if (!re2.Match(text, from, text.size(), RE2::UNANCHORED, pieces.data(), static_cast<int>(pieces.size())))
    return "none";
  std::vector<std::string_view> groups;
  for (const auto& [bracket, name] : re2.CapturingGroupNames())
    groups.emplace_back(pieces[bracket].data(), pieces[bracket].size());
  return places(text, {pieces[0].data(), pieces[0].size()}, groups);
}

std::string search(const Regex& regex, std::string_view text, std::size_t from = 0) {
  std::vector<std::string_view> groups;
  const auto match = regex.search(text, from, groups);
  return match ? places(text, *match, groups) : "none";
}

Backtracker::Outcome backtrack(const std::string& pattern, const std::string& text) {
  const RegexProgram program = compile_regex(parse_regex(pattern).value(), 4).value();
  return Backtracker(program, text).search(0);
}

TEST(Regex, AgreesWithRe2OnRandomPatterns) {
  RandomPatterns random;
  for (int round = 0; round < 800; ++round) {
    const std::string pattern = random.pattern();
    const RE2 re2(pattern, RE2::Quiet);
    const Regex regex(pattern);
    ASSERT_EQ(regex.ok(), re2.ok()) << pattern;
    for (std::size_t sample = 0; re2.ok() && sample < 20; ++sample) {
      const std::string text = random.text();
      const std::size_t from = sample % 4 == 0 ? std::min(text.find(' '), text.size()) : 0;
      const std::string expected = search_by_re2(re2, text, from);
      ASSERT_EQ(search(regex, text, from), expected) << pattern << " in '" << text << "' from " << from;
      ASSERT_TRUE(expected == "none" || text.find(regex.required_text()) != std::string::npos) << pattern;
    }
  }
}

TEST(Regex, TakesANameFromTheGroupThatMatched) {
  const Regex regex("(?P<verb>put) (?P<key>\\w+)|(?P<key>\\w+): (?P<verb>get)");
  EXPECT_EQ(regex.names(), (std::vector<std::string>{"verb", "key"}));
  EXPECT_EQ(search(regex, "put ab"), "0+6 0+3 4+2");
  EXPECT_EQ(search(regex, "ab: get"), "0+7 4+3 0+2");
  EXPECT_EQ(search(regex, "é ab: get"), "3+7 7+3 3+2");
}

TEST(Regex, NeedsNoHelpOnAnOrdinaryLine) {
  const std::string line = "2024-03-05T14:30:00Z INFO [7f3a] node 3 became leader at term 12";
  EXPECT_EQ(backtrack(R"(^\S+ \w+ \[(?P<id>[^\]]+)\] .*leader.* term (?P<term>\d+)$)", line),
            Backtracker::Outcome::match);
  EXPECT_EQ(backtrack(R"((?P<node>\w+) became follower)", line), Backtracker::Outcome::no_match);
}

TEST(Regex, LeavesCostlySearchesToRe2) {
  const std::string text(100'000, 'a');
  for (const char* pattern : {"(a|aa)+b", "a*a*a*a*b", "a.*b", "(?:a+)+b", "a.*?b"}) {
    EXPECT_EQ(backtrack(pattern, text), Backtracker::Outcome::gave_up) << pattern;
    EXPECT_EQ(search(Regex(pattern), text), "none");
  }
}

}  // namespace
}  // namespace hearsay::log
