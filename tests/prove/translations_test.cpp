// The search turned on the product itself: what `localize` and `synth` print means the same on all traces.
#include <gtest/gtest.h>

#include "prove/prove.h"
#include "spec/lower.h"
#include "spec/parse.h"
#include "support/process.h"

namespace hearsay::testing {
namespace {

using Kind = prove::Claim::Kind;

const std::string alphabet = "process p, q\naction a at p\naction b at q\naction c at p, q\n";

/// Rewrites the claim, in which % stands for its name, by the commands. Then decides "rewritten <-> other".
prove::Result::Answer equivalence(const std::string& claim, const std::vector<std::string>& commands,
                                  const std::string& other) {
  const auto named = [](std::string text, const char* name) { return text.replace(text.find('%'), 1, name); };
  const Scratch scratch;
  std::string text = alphabet + named(claim, "rewritten");
  for (const std::string& command : commands) {
    scratch.write("s.pdl", text);
    const Outcome outcome = scratch.run("hearsay " + command + " s.pdl");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    text = outcome.out;
  }
  logic::Theory theory = spec::lower(spec::parse("both.pdl", text + named(other, "other")));
  std::vector<logic::Named>& pair = theory.rules.empty() ? theory.finals : theory.rules;
  EXPECT_NE(pair.at(0).formula, pair.at(1).formula) << "nothing was rewritten";
  pair[0].formula = theory.formulas.iff(pair[0].formula, pair[1].formula);
  return prove::decide(theory, {theory.rules.empty() ? Kind::final : Kind::rule}).answer;
}

void expect_equivalent(const std::string& claim, const std::vector<std::string>& commands) {
  EXPECT_EQ(equivalence(claim, commands, claim), prove::Result::Answer::holds) << claim;
}

TEST(ProveTranslations, LocalizeKeepsEveryConstantOfTwoProcesses) {
  for (const char* left : {"p", "q", "p, p", "p, q", "q, p", "q, q"}) {
    for (const char* right : {"p", "q"}) {
      expect_equivalent(std::string("rule %: Y(") + left + ") <= Y(" + right + ")", {"localize"});
      expect_equivalent(std::string("final %: L(") + left + ") <= L(" + right + ")", {"localize"});
    }
  }
  expect_equivalent("final %: end (a | previously@q b)", {"localize"});
}

TEST(ProveTranslations, SynthKeepsTheLanguageWithAndWithoutConstants) {
  for (const char* automaton :
       {"automaton % { start 0  accept 0  0 a, b -> 1  1 a, b -> 2  2 a, b -> 0  0 c -> 0  1 c -> 2  2 c -> "
        "1 }",
        "automaton % { start 0  accept 0  0 a -> x  0 b -> y  x b -> 1  y a -> 1  1 c -> 0 }"}) {
    expect_equivalent(automaton, {"synth"});
    expect_equivalent(automaton, {"synth", "localize"});
  }
}

TEST(ProveTranslations, ADifferentClaimIsToldApart) {
  EXPECT_EQ(equivalence("rule %: Y(p) <= Y(q)", {"localize"}, "rule %: Y(p, p) <= Y(q)"),
            prove::Result::Answer::refuted);
}

}  // namespace
}  // namespace hearsay::testing
