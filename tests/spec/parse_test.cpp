#include "spec/parse.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "spec/lower.h"
#include "spec/print.h"
#include "spec/refusal.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/run.h"

namespace hearsay::testing {
namespace {

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

TEST(Parse, ErrorsShowThePlaceTheLineAndASuggestion) {
  EXPECT_EQ(refusal("process leader\n\trule r: \"é\" -> once@laeder a # why\r\n"),
            "test.pdl:2:22: error: unknown lifeline `laeder`\n"
            "  2 |  rule r: \"é\" -> once@laeder a # why\n"
            "    |                      ^^^^^^\n"
            "  help: did you mean `leader`?");
}

TEST(Parse, RefusesEachKindOfMistakeWithItsReason) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"rule r: <next> b", "only leads backwards"},
      {"rule r: previosly a", "did you mean `previously`?"},
      {"rule r: a\nrul s: b", "did you mean `rule`?"},
      {"rule r: a and b", "write `&`"},
      {"rule r: a && b", "write a single `&`"},
      {"rule r: .a = 3", "written `==`"},
      {"rule r: .a == b", "in double quotes"},
      {"rule r: .a == 'b'", "straight double quotes"},
      {"rule r: .a == 1e999", "out of range"},
      {"rule r: .a =~ /(/", "bad pattern"},
      {"rule r: \"a", "never ends"},
      {R"(rule r: "\ud800")", "surrogate"},
      {"rule r: (a", "expected `)`, found the end of the spec"},
      {"rule r: a since b since c", "does not chain"},
      {"rule r: a\nrule r: b", "already declared on line 1"},
      {"rule r: late\nlet late = a", "line 1 already uses it as an action"},
      {"let loop = previously loop", "already uses it as an action"},
      {"path two = back; back rule r: <tow> a", "did you mean `two`?"},
      {"rule r: <back{3,2}> a", "range is empty"},
      {"rule r: <back{1.5}> a", "whole number"},
      {"rule end: a", "reserved word"},
      {"final f: a", "speaks of an event"},
      {"process p rule r: end@p a", "speaks of the whole trace"},
      {"process p, q rule r: once a", "needs a lifeline"},
      {"process p rule r: once a process q", "needs a lifeline"},
      {"process p final f: end a family g", "bare `end`"},
      {"family g final f: end@g a", "all x in g"},
      {"family g rule r: Y(g) <= Y(g)", "name a process"},
      {"family g channel m from .s to .r rule r: once@m a", "is a channel"},
      {"family f, g until a", "statement of its own"},
      {"process p where once a", "one event alone"},
      {"process p where .x action a at p", "come from its `where`"},
      {"family f, g rule r: all x in f: all y in g: previously@x on(y)", "two free variables, `x` and `y`"},
      {"family f rule r: all x in f: before on(x)", "leaves its lifeline"},
      {"family f path b = back(f) rule r: all x in f: <b> once@x a", "leaves its lifeline"},
      {"process p action a at p automaton m { s a -> s }", "no start state"},
      {"process p action a at p automaton m { start s s a -> s s a -> t }", "deterministic"},
      {"process p, q action a at p model q { start s s a -> s }", "not an action of `q`"},
      {"process p, q action a at p action b at q automaton m { start s accept u s a -> t t b -> u }",
       "accepts `a b` but rejects `b a`"},
  };
  for (const auto& [text, reason] : cases)
    EXPECT_TRUE(contains(refusal(text), reason)) << text << "\n" << refusal(text);
}

TEST(Parse, OperatorsBindAsDocumented) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a <-> b -> c | d & e", "a <-> (b -> (c | (d & e)))"},
      {"a -> b -> c", "a -> (b -> c)"},
      {"a & !b since@f once@f c", "a & ((!b) since@f (once@f c))"},
      {"!.n == 3", "!(.n == 3)"},
      {"a -> all x in f: b | once@x c", "a -> (all x in f: (b | once@x c))"},
      {"<back + back; ?a; back*> b", "<back + (back; ?a; (back*))> b"},
      {"<?.ok; back>.n>3", "<?(.ok); back> (.n > 3)"},
      {"start & accept & back & on & Y & next", R"("start" & "accept" & "back" & "on" & "Y" & "next")"},
      {R"("\u00e9\ud83d\ude00")", "\"é😀\""},
  };
  for (const auto& [bare, grouped] : cases) {
    const logic::Theory theory =
        spec::lower(spec::parse("test.pdl", fmt::format("family f rule r: {} rule s: {}", bare, grouped)));
    EXPECT_EQ(theory.rules[0].formula, theory.rules[1].formula) << bare;
  }
}

TEST(Parse, AssumptionsOnOneLineGetDistinctNames) {
  const spec::Spec spec = spec::parse("test.pdl", "assume a assume b");
  EXPECT_EQ(spec.assumptions[0].name + " " + spec.assumptions[1].name, "assume:1 assume:1.2");
}

TEST(Parse, LimitsRefuseWhatWouldBlowUp) {
  for (const char* opener : {"(", "!", "a -> ", "<?(", "once "}) {
    EXPECT_TRUE(contains(refusal("rule r: " + repeated(opener, 100'000) + "a"), "--max-nesting")) << opener;
  }
  EXPECT_TRUE(contains(refusal("rule r: <back" + repeated("{1}", 100'000) + "> a"), "--max-nesting"));
  EXPECT_TRUE(contains(refusal("rule r: <back{99999999999}> a"), "--max-repeat"));
  std::string crowd = "process p0";
  for (int k = 1; k < 1'000; ++k) crowd += ", p" + std::to_string(k);
  EXPECT_TRUE(contains(refusal(crowd + " final f: end a"), "--max-table"));
  EXPECT_TRUE(
      contains(refusal("rule r: <back{9999}{9999}> a"), "test.pdl:1:10: error: this path makes more than"));
  const Limits few{.stages = 5'000};
  EXPECT_TRUE(contains(refusal("rule r: <back{4000}> a | <back{4000}> b", few), "--max-stages"));
  EXPECT_TRUE(contains(refusal("rule r: <(back{9999}{9999})*> a", few), "--max-stages"));
  EXPECT_TRUE(contains(refusal("rule r: <((?a + back){4000})*> a", few), "--max-stages"));
  EXPECT_TRUE(contains(
      refusal("family f rule r: all x in f: all y in f: once@y a" + repeated(" <-> once@x a", 40), few),
      "--max-stages"));
}

TEST(Parse, LongListsAndChainsOfLetsAreNotDeep) {
  std::string text = "let l0 = a\n";
  for (int k = 1; k <= 30'000; ++k)
    text += "let l" + std::to_string(k) + " = b | previously l" + std::to_string(k - 1) + "\n";
  text += "rule chain: l30000\nrule list: a" + repeated(" | b & c", 30'000) + "\nrule path_: <back" +
          repeated("; back", 3'000) + "> a";
  EXPECT_EQ(run_cascade(compile(text), word("a b")).violations["chain"], std::vector<std::size_t>{0});
}

TEST(Print, ReadsBackWithTheSameMeaning) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Generator generator(seed, {.nonlocal = true, .constants = true});
    const spec::Spec original =
        spec::parse("test.pdl", generator.spec() + "let _1 = a\nrule quoted: \"_2\" | \"end\" | _1");
    const std::string printed = spec::print(spec::lower(original));
    const Trace trace = generator.trace(15);
    ASSERT_EQ(evaluate(spec::parse("printed.pdl", printed), trace), evaluate(original, trace)) << printed;
  }
}

}  // namespace
}  // namespace hearsay::testing
