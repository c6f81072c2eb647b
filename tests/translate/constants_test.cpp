#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "spec/lower.h"
#include "spec/parse.h"
#include "spec/print.h"
#include "support/architectures.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/run.h"
#include "translate/localize.h"

namespace hearsay::testing {
namespace {

using cascade::Stage;

cascade::Cascade eliminated(const std::string& text) {
  return compile(text, {.gossip = cascade::GossipMethod::cascade});
}

std::string localized(const std::string& text) {
  return spec::print(translate::localize(spec::lower(spec::parse("test.pdl", text))));
}

void expect_same_as_clocks(const std::string& locations, std::size_t longest, unsigned samples) {
  const std::string text = with_all_constants(locations);
  const cascade::Cascade built = eliminated(text);
  ASSERT_TRUE(built.queries.empty());
  ASSERT_TRUE(std::ranges::all_of(built.stages, &Stage::localized));
  Replay formulas(built);
  Replay clocks(compile(text));
  ASSERT_EQ(formulas.finals(), clocks.finals());
  for_each_trace(built.alphabet, longest, samples, [&](const Actions& word) {
    ASSERT_EQ(formulas.step(word), clocks.step(word)) << locations << ": " << spelled(built.alphabet, word);
    ASSERT_EQ(formulas.finals(), clocks.finals()) << locations << ": " << spelled(built.alphabet, word);
  });
}

TEST(Elimination, MatchesClocksOnEverySmallTrace) {
  for (const char* locations : {"0", "0 2", "0 1 01", "0 1 01 12", "01 12 23", "01 02 03", "0 01 12 02",
                                "01 12 23 03", "01 012 23 3"}) {
    expect_same_as_clocks(locations, 6, 10);
  }
}

TEST(Elimination, MatchesClocksOnLargerShapes) {
  for (const char* locations :
       {"0 1 2 3 01 12 23 03", "01 12 23 34 04", "01 02 03 12 13 23", "0 3 01 12 23 34 25 56"}) {
    expect_same_as_clocks(locations, 0, 5);
  }
}

TEST(Elimination, MatchesClocksOnRandomArchitectures) {
  for (unsigned seed = 0; seed < 25; ++seed)
    expect_same_as_clocks(random_locations(seed, 3 + seed % 3, 6), 0, 5);
}

std::vector<Stage> stages_for_pairs(const std::string& locations, int n) {
  std::string text = architecture(locations);
  for (int pair = 0; pair < n * n; ++pair) {
    text += fmt::format("rule y{0}: Y(p{1}) <= Y(p{2})\nfinal l{0}: L(p{1}) <= L(p{2})\n", pair, pair / n,
                        pair % n);
  }
  return eliminated(text).stages;
}

TEST(Elimination, NeedsNoCounterForPairsOnATree) {
  const std::vector<Stage> stages = stages_for_pairs("0 1 2 3 4 5 01 12 23 24 45", 6);
  EXPECT_EQ(std::ranges::count(stages, cascade::StageKind::reset, &Stage::kind), stages.size());
}

TEST(Elimination, KeepsTheRingOfFourSmall) {
  EXPECT_LE(stages_for_pairs("0 1 2 3 01 12 23 03", 4).size(), 500U);
}

TEST(Localize, PrintsALocalSpecWithTheSameVerdicts) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Generator generator(seed, {.constants = true});
    const std::string text = generator.spec();
    const std::string printed = localized(text);
    ASSERT_FALSE(contains(printed, "<=") || contains(printed, "end ")) << text;
    const cascade::Cascade built = compile(printed);
    ASSERT_TRUE(built.queries.empty() && std::ranges::all_of(built.stages, &Stage::localized)) << text;
    Trace trace = generator.trace(generator.below(40));
    trace.insert(trace.begin() + trace.size() / 2, {"undeclared"});
    ASSERT_EQ(run_cascade(built, trace), evaluate(spec::parse("test.pdl", text), trace))
        << text << to_jsonl(trace);
  }
}

// No compiler or engine takes part here, so the printed formulas themselves are right.
TEST(Localize, SatisfiesThePlainEvaluator) {
  const std::string text = with_all_constants("0 01 12 02");
  const spec::Spec before = spec::parse("test.pdl", text);
  const spec::Spec after = spec::parse("local.pdl", localized(text));
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Trace trace = word(spelled(before.alphabet, uneven_word(before.alphabet, seed, 2 * seed)));
    ASSERT_EQ(evaluate(after, trace), evaluate(before, trace)) << to_jsonl(trace);
  }
}

TEST(Localize, RefusesPastTheLimitAndWritesNothing) {
  const Scratch scratch;
  scratch.write("ring.pdl", with_all_constants("01 12 23 03"));
  const Outcome outcome = scratch.run("hearsay localize ring.pdl --max-stages 100 -o local.pdl");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "more than 100 stages") && contains(outcome.err, "--gossip bounded"))
      << outcome.err;
  EXPECT_NE(scratch.run("test -e local.pdl").status, 0);
}

// A grid has exponentially many routes, and listing them makes no stage.
TEST(Localize, RefusesTooManyRoutes) {
  constexpr int side = 9;
  std::string text;
  for (int p = 0; p < side * side; ++p) {
    text += fmt::format("process p{}\n", p);
    if (p % side != 0) text += fmt::format("action h{0} at p{0}, p{1}\n", p, p - 1);
    if (p >= side) text += fmt::format("action v{0} at p{0}, p{1}\n", p, p - side);
  }
  const Scratch scratch;
  scratch.write("grid.pdl", text + "rule r: Y(p0) <= Y(p80)\n");
  const Outcome outcome = scratch.run("hearsay localize grid.pdl --max-stages 1000");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "too many routes")) << outcome.err;
}

TEST(Localize, RefusesAnOpenAlphabet) {
  const Scratch scratch;
  scratch.write("open.pdl", "process p where .x\nrule r: Y(p) <= Y(p)\n");
  const Outcome outcome = scratch.run("hearsay localize open.pdl");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "open.pdl:1") && contains(outcome.err, "closed alphabet")) << outcome.err;
}

}  // namespace
}  // namespace hearsay::testing
