// Each rule of examples/declare against its template, written plainly, on every word of up to six letters.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <regex>
#include <set>
#include <sstream>

#include "examples/verdicts.h"

namespace hearsay::testing {
namespace {

using Word = const std::string&;
using Template = std::function<bool(Word)>;

Template matches(const std::string& pattern) {
  return [regex = std::regex(pattern)](Word word) { return std::regex_match(word, regex); };
}

Template both(const Template& one, const Template& other) {
  return [=](Word word) { return one(word) && other(word); };
}

std::map<std::string, Template> templates() {
  const auto count = [](Word word, char letter) { return std::ranges::count(word, letter); };
  const auto has = [=](Word word, char letter) { return count(word, letter) != 0; };
  const Template response = matches("(.*b)?[^a]*");
  const Template precedence = matches("[^b]*(a.*)?");
  const Template alternate_response = matches("([^a]|ac*b)*");
  const Template alternate_precedence = matches("([^b]|ac*b)*");
  const Template chain_response = matches("([^a]|ab)*");
  const Template chain_precedence = matches("([^b]|ab)*");
  // As properties of a whole case, the negative templates fall into three classes.
  const Template never_both = [=](Word word) { return !has(word, 'a') || !has(word, 'b'); };
  const Template never_later = std::not_fn(matches(".*a.*b.*"));
  const Template never_next = std::not_fn(matches(".*ab.*"));
  return {
      {"existence", [=](Word word) { return has(word, 'a'); }},
      {"existence_2", [=](Word word) { return count(word, 'a') >= 2; }},
      {"absence", [=](Word word) { return !has(word, 'a'); }},
      {"absence_2", [=](Word word) { return count(word, 'a') < 2; }},
      {"exactly_2", [=](Word word) { return count(word, 'a') == 2; }},
      {"init", [](Word word) { return word.front() == 'a'; }},
      {"last", [](Word word) { return word.back() == 'a'; }},
      {"choice", [=](Word word) { return has(word, 'a') || has(word, 'b'); }},
      {"exclusive_choice", [=](Word word) { return has(word, 'a') != has(word, 'b'); }},
      {"responded_existence", [=](Word word) { return !has(word, 'a') || has(word, 'b'); }},
      {"co_existence", [=](Word word) { return has(word, 'a') == has(word, 'b'); }},
      {"response", response},
      {"precedence", precedence},
      {"succession", both(response, precedence)},
      {"alternate_response", alternate_response},
      {"alternate_precedence", alternate_precedence},
      {"alternate_succession", both(alternate_response, alternate_precedence)},
      {"chain_response", chain_response},
      {"chain_precedence", chain_precedence},
      {"chain_succession", both(chain_response, chain_precedence)},
      {"not_responded_existence", never_both},
      {"not_co_existence", never_both},
      {"not_response", never_later},
      {"not_precedence", never_later},
      {"not_succession", never_later},
      {"not_chain_response", never_next},
      {"not_chain_precedence", never_next},
      {"not_chain_succession", never_next},
  };
}

constexpr std::size_t longest = 6;

std::vector<std::string> all_words() {
  std::vector<std::string> words{"a", "b", "c"};
  for (std::size_t at = 0; words[at].size() < longest; ++at) {
    for (const char letter : {'a', 'b', 'c'}) words.push_back(words[at] + letter);
  }
  return words;
}

TEST(Declare, EachRuleIsItsTemplate) {
  // Each word is a case, and the cases are interleaved.
  const std::vector<std::string> words = all_words();
  std::string log = "case,action\n";
  std::vector<std::string> case_of_line{"", ""};
  for (std::size_t at = 0; at < longest; ++at) {
    for (const std::string& word : words) {
      if (at >= word.size()) continue;
      log += word + "," + word[at] + "\n";
      case_of_line.push_back(word);
    }
  }
  const Scratch scratch;
  std::map<std::string, std::set<std::string>> violated;
  for (const Violation& violation : check_example("declare", scratch.write("words.csv", log)))
    violated[violation.rule].insert(case_of_line.at(violation.line));

  const std::map<std::string, Template> expected = templates();
  EXPECT_EQ(violated.size(), expected.size());
  for (const auto& [rule, holds] : expected) {
    for (const std::string& word : words)
      ASSERT_EQ(!violated[rule].contains(word), holds(word)) << rule << " on " << word;
  }
}

TEST(Declare, ThePageShowsEachRule) {
  const std::string page =
      std::regex_replace(read_file(source_dir() + "/docs/declare.md"), std::regex(R"(\\\|)"), "|");
  std::istringstream spec(read_file(source_dir() + "/examples/declare/declare.pdl"));
  std::size_t rules = 0;
  for (std::string line; std::getline(spec, line);) {
    std::smatch rule;
    if (!std::regex_match(line, rule, std::regex(R"(rule (\w+): +(.*))"))) continue;
    ++rules;
    EXPECT_TRUE(contains(page, rule.format("| `$1` | `$2` |"))) << line;
  }
  EXPECT_EQ(rules, templates().size());
}

}  // namespace
}  // namespace hearsay::testing
