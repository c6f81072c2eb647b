// The syntax of terms, time bounds and outward modalities.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "spec/parse.h"
#include "spec/refusal.h"
#include "support/process.h"

namespace hearsay::testing {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

/// The tree under a node, without its spans.
std::string tree(const spec::Spec& spec, spec::NodeId id) {
  const spec::Node& node = spec.nodes[id];
  std::string text = fmt::format("({} {} {} {} {} {}", static_cast<int>(node.form), node.index, node.text,
                                 static_cast<int>(node.operation), static_cast<int>(node.comparison),
                                 static_cast<int>(node.aggregate));
  if (node.bound)
    text += " " + node.bound->least.text() + ".." + (node.bound->most ? node.bound->most->text() : "");
  for (const spec::NodeId operand : node.operands) text += tree(spec, operand);
  return text + ")";
}

TEST(DataSyntax, BindsAsDocumented) {
  const Pairs cases{
      {"a -> eventually b & c", "a -> ((eventually@f b) & c)"},
      {"a & !b until earlier c", "a & ((!b) until@f (earlier@f c))"},
      {"!after a | concurrent b", "(!(after a)) | (concurrent b)"},
      {".a + .b * 2 > .c", "(.a + (.b * 2)) > .c"},
      {".a - .b - .c < .a / .b % 2", "((.a - .b) - .c) < ((.a / .b) % 2)"},
      {"-.a * .b == 1", "((-.a) * .b) == 1"},
      {"!.a == .b & c", "(!(.a == .b)) & c"},
      {"3 < .a", ".a > 3"},
      {"once same(.a, .b)", "once (.a == this.a & .b == this.b)"},
      {"once within 5s a", "once@f[0, 5s] a"},
      {"a since@f[1min, *] b", "a since[60s, *] b"},
      {"later[1500ms, 1d] a", "later[1.5s, 24h] a"},
      {"once within 1000ns a", "once within 1us a"},
      {"once [back] a", "once ([back] a)"},
      {"count(earlier a) + 1 >= sum(.n, a since b)", "(count((earlier a)) + 1) >= sum((.n), (a since b))"},
  };
  for (const auto& [bare, grouped] : cases) {
    const spec::Spec spec =
        spec::parse("test.pdl", fmt::format("family f rule r: {} rule s: {}", bare, grouped));
    EXPECT_EQ(tree(spec, spec.rules[0].body), tree(spec, spec.rules[1].body)) << bare;
  }
}

TEST(DataSyntax, NoNewWordIsReserved) {
  const std::vector<std::string> as_action{"rule r: @",
                                           "rule r: @ rule s: !@ & @ -> once @ | (@)",
                                           "rule r: @ since @ <-> previously @",
                                           "rule r: <?@; back> @ final f: end @",
                                           "let l = @ rule r: [prev(main_, @)] l",
                                           "family g until @ process p where @ rule r: once@g @",
                                           "action @ at main_ rule r: before @"};
  for (const std::string word :
       {"earlier", "next",  "eventually", "later",  "always",   "until",    "after", "concurrent", "anywhere",
        "within",  "this",  "same",       "count",  "sum",      "distinct", "min",   "max",        "last",
        "time",    "field", "ignore",     "others", "optional", "retried",  "file",  "concat",     "ms"}) {
    for (const std::string& pattern : as_action) {
      const auto spelt = [&](const std::string& action) {
        std::string text = "process main_ ";
        for (std::size_t at = 0; at < pattern.size(); ++at)
          text += pattern[at] == '@' && pattern[at + 1] != 'g' ? action : std::string(1, pattern[at]);
        const spec::Spec spec = spec::parse("test.pdl", text);
        std::string trees = spec.alphabet.tests.at(0).text;
        for (spec::NodeId id = 0; id < spec.nodes.size(); ++id) trees += tree(spec, id);
        return trees;
      };
      EXPECT_EQ(spelt(word), spelt('"' + word + '"')) << pattern;
    }
    EXPECT_EQ(refusal(fmt::format("family {0} let {0} = a rule {0}: once@{0} {0} & .{0}", word)), "accepted");
  }
}

TEST(DataSyntax, AKeywordAfterAPrefixWordBeginsAStatement) {
  const spec::Spec spec = spec::parse("test.pdl", "rule r: a -> next\ntime .ts\nrule s: after\nignore b");
  EXPECT_FALSE(spec.infinite);
  EXPECT_EQ(spec.time.field.flat(), "ts");
  EXPECT_EQ(spec.alphabet.records.statements.size(), 1U);
}

TEST(DataSyntax, PathMayNameAFamily) {
  EXPECT_EQ(refusal("family path path two = back(path){2} rule r: once@path <two> a & all p in path: on(p)"),
            "accepted");
}

TEST(DataSyntax, RefusesEachKindOfMistakeWithItsReason) {
  const Pairs cases{
      {"rule r: .a + 1", "neither true nor false"},
      {"rule r: .a + > 1", "expected a value"},
      {"rule r: .a + 1 > 5m", "unknown unit `m`"},
      {"rule r: .a + 1e305d > 1", "out of range"},
      {"rule r: .a == file", "only in a `field` statement"},
      {"rule r: same(.k)", "only in the operand of a modality"},
      {"rule r: same(.k) since a", "only in the operand of a modality"},
      {"rule r: sum(this.n, once a) > 1", "only in the operand of a modality"},
      {"let k = .a == this.a", "only in the operand of a modality"},
      {"rule r: <back> same(.k)", "cannot follow a path"},
      {"rule r: once (.a - this.a > 1)", "mixes the fields of two events"},
      {"rule r: once (this.a > this.b)", "`this` on both"},
      {"rule r: previously once same(.k)", "write `earlier`"},
      {"rule r: before (a & once same(.k))", "name the inner one with `let`"},
      {"rule r: once (same(.k) | a)", "joined by `&`"},
      {"rule r: historically (a -> same(.k) & b)", "give each its own modality"},
      {"rule r: once (.a > this.a & .b > this.b)", "at most one comparison"},
      {"rule r: once within 3 (.a > this.a)", "beside a time bound"},
      {"rule r: count(once (.a > this.a)) > 1", "in an aggregate, `this` stands only in `==`"},
      {"rule r: count(a) > 1", "witnesses of a modality"},
      {"rule r: count(eventually a) > 1", "witnesses of a modality"},
      {"rule r: count(concurrent a) > 1", "witnesses of a modality"},
      {"rule r: count(historically a) > 1", "witnesses of a modality"},
      {"rule r: last(.n, before a) > 1", "`last` needs a lifeline"},
      {"rule r: count(before within 3 a) > 1", "a bound in an aggregate needs a lifeline"},
      {"rule r: before[1, 2] a", "a lower limit above 0 needs a lifeline"},
      {"family f channel m from .s to .r rule r: next@m[1, 2] a", "a lower limit above 0 needs a lifeline"},
      {"rule r: concurrent within 3 a", "takes no time bound"},
      {"rule r: anywhere within 3 a", "takes no time bound"},
      {"rule r: once[3, 2] a", "bound is empty"},
      {"rule r: once within -1 a", "cannot be negative"},
      {"rule r: once[1, 2s] a", "only one of this bound's limits has a unit"},
      {"time .a time .b", "already names the time field"},
      {"time .a in min", "`s`, `ms`, `us` or `ns`"},
      {"process p rule r: after@p a", "takes no `@`"},
      {"process p, q rule r: eventually a", "needs a lifeline"},
      {"family f channel m from .s to .r rule r: later@m a", "is a channel"},
      {"rule r: a until b until c", "does not chain"},
      {"rule r: once eventually a", "inside another modality"},
      {"let l = next a rule r: after l", "inside another modality"},
      {"rule r: once (count(anywhere a) > 1)", "inside another modality"},
      {"rule r: <?(next a)> b", "looks outward"},
      {"final f: end eventually a", "in a final"},
      {"assume anywhere a", "in an `assume`"},
      {"family f rule r: all x in f: after on(x)", "leaves its lifeline"},
      {"family f, g rule r: all x in f: all y in g: count(once@x a) > count(once@y a)", "two free variables"},
      {"process p where .a == .b", "only with a fixed value"},
  };
  for (const auto& [text, reason] : cases)
    EXPECT_TRUE(contains(refusal(text), reason)) << text << "\n" << refusal(text);
}

TEST(DataSyntax, LimitsRefuseWhatWouldBlowUp) {
  for (const char* part : {" + 1", " * 2"}) {
    std::string text = "rule r: 1 < .a";
    for (int k = 0; k < 10'000; ++k) text += part;
    EXPECT_TRUE(contains(refusal(text), "--max-nesting")) << part;
  }
  std::string doubling = "let l0 = next a\n";
  for (int k = 1; k < 40; ++k) doubling += fmt::format("let l{0} = l{1} <-> l{1}\n", k, k - 1);
  EXPECT_TRUE(contains(refusal(doubling + "rule r: l39"), "outward formula is too large"));
}

TEST(DataSyntax, OnlyEarlierIsFinite) {
  EXPECT_FALSE(spec::parse("test.pdl", "rule r: earlier a").infinite);
  for (const std::string rule :
       {"next a", ".a < .b", "once within 1 a", "count(once a) > 1", "once same(.k)"})
    EXPECT_TRUE(spec::parse("test.pdl", "rule r: " + rule).infinite) << rule;
}

}  // namespace
}  // namespace hearsay::testing
