// Theorem 4.6: every localized stage as two-state resets and permutations.
#include "translate/krohn_rhodes.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "automata/monoid.h"
#include "automata/permutations.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/rounds.h"
#include "support/run.h"
#include "support/trace_languages.h"

namespace hearsay::testing {
namespace {

using cascade::Stage;
using cascade::StageKind;

/// What each valuation of the inputs does to the stage's states.
automata::Semiautomaton letters_of(const Stage& stage) {
  automata::Semiautomaton automaton{stage.kind == StageKind::table ? stage.states : 2};
  for (std::uint32_t letter = 0; letter < 1U << stage.inputs.size(); ++letter) {
    automata::Transformation& map = automaton.letters.emplace_back();
    for (std::uint32_t state = 0; state < automaton.states; ++state) {
      map.push_back(stage.kind == StageKind::reset    ? (letter & 1) | (letter >> 1 & state)
                    : stage.kind == StageKind::toggle ? state ^ letter
                                                      : stage.table[letter * stage.states + state]);
    }
  }
  return automaton;
}

/// Checks that each stage is a reset or a permutation automaton, and returns the orders of the groups.
std::multiset<std::uint32_t> groups_of(const cascade::Cascade& cascade) {
  std::multiset<std::uint32_t> orders;
  for (const Stage& stage : cascade.stages) {
    if (stage.bits() == 0) continue;
    EXPECT_TRUE(stage.localized());
    EXPECT_NE(stage.kind, StageKind::path);
    if (stage.kind == StageKind::path) continue;
    const automata::Semiautomaton automaton = letters_of(stage);
    if (std::ranges::all_of(automaton.letters, automata::is_permutation)) {
      const std::uint32_t order = automata::Monoid::generate(automaton, 10'000).value().size();
      EXPECT_EQ(stage.kind == StageKind::toggle ? "2" : stage.group_order, std::to_string(order));
      orders.insert(order);
      continue;
    }
    EXPECT_EQ(automaton.states, 2);
    for (const auto& map : automaton.letters)
      EXPECT_TRUE(automata::is_constant(map) || map == automata::identity(2));
  }
  return orders;
}

std::set<Carrier> lines_of(const cascade::Cascade& cascade) {
  std::set<Carrier> lines;
  for (const Stage& stage : cascade.stages) {
    if (stage.bits() > 0) lines.insert(stage.carrier_of(0));
  }
  return lines;
}

const std::string declarations = "process p, q\naction a, b at p\naction c at p, q\naction d at q\n";

TEST(KrohnRhodes, KeepsTheVerdictsOfRandomSpecs) {
  std::size_t decomposed = 0;
  for (unsigned seed = 0; seed < testing::rounds(250); ++seed) {
    Generator generator(seed, {});
    const std::string text = generator.spec();
    const cascade::Cascade original = compile(text);
    if (std::ranges::count(original.stages, StageKind::path, &Stage::kind) == 0) continue;
    ++decomposed;
    SCOPED_TRACE(text);
    const cascade::Cascade cascade = translate::krohn_rhodes(original, {});
    groups_of(cascade);
    EXPECT_TRUE(std::ranges::includes(lines_of(original), lines_of(cascade)));
    const Trace trace = generator.trace(70);
    ASSERT_EQ(run_cascade(cascade, trace), evaluate(spec::parse("test.pdl", text), trace));
  }
  EXPECT_GT(decomposed, testing::rounds(20));
}

TEST(KrohnRhodes, KeepsTheVerdictsOnEveryShortWord) {
  const std::string text = declarations +
                           "rule r: <(prev(p, a); back(p){2})*> b\n"
                           "rule s: <(back(q); ?(previously@p a); back(q) + prev(q, d){3})*> c\n";
  const spec::Spec spec = spec::parse("test.pdl", text);
  const cascade::Cascade cascade = compile(text, {.krohn_rhodes = true});
  EXPECT_FALSE(groups_of(cascade).empty());
  for_each_word(cascade.alphabet, 5,
                [&](const Trace& trace) { ASSERT_EQ(run_cascade(cascade, trace), evaluate(spec, trace)); });
}

TEST(KrohnRhodes, DecomposesTheStagesOfMembers) {
  const std::string text = "family item\nrule r: all x in item: <(back(x); prev(x, a); back(x))*> b\n";
  const cascade::Cascade cascade = compile(text, {.krohn_rhodes = true});
  EXPECT_EQ(lines_of(cascade), std::set{Carrier::family(0)});
  groups_of(cascade);
  std::mt19937 random(1);
  Trace trace(300);
  for (Event& event : trace) {
    event = {random() % 9 == 0 ? "b" : random() % 2 == 0 ? "a" : "c"};
    event.fields["item"] = {std::to_string(random() % 8), std::to_string(8 + random() % 8)};
  }
  for (const auto engine : {run::EngineKind::step, run::EngineKind::block}) {
    EXPECT_EQ(run_cascade(cascade, trace, engine), evaluate(spec::parse("test.pdl", text), trace));
  }
}

TEST(KrohnRhodes, DecomposesTheStagesOfAutomata) {
  const Architecture triangle{{0, 1}, {1, 2}, {0, 2}, {0}};
  std::mt19937 random(1);
  for (int round = 0; round < 10; ++round) {
    const std::string text = automaton_spec(triangle, random_trace_automaton(random, triangle));
    const spec::Spec spec = spec::parse("test.pdl", text);
    const cascade::Cascade cascade = compile(text, {.krohn_rhodes = true});
    groups_of(cascade);
    for (std::size_t length = 0; length < 30; ++length) {
      const Trace trace = random_word(random, cascade.alphabet, length);
      ASSERT_EQ(run_cascade(cascade, trace), evaluate(spec, trace)) << text;
    }
  }
}

TEST(KrohnRhodes, FindsAGroupOnlyWhereTheStageHasOne) {
  const auto groups = [](const std::string& rest) {
    return groups_of(compile(declarations + rest, {.krohn_rhodes = true}));
  };
  // Strict alternation looks like counting, but has no group once a and b are known to exclude each other.
  EXPECT_TRUE(groups("rule r: <(?a; back(p); ?b; back(p))*> c").empty());
  EXPECT_TRUE(groups("rule r: <(back(p){2} + back(p){3})*> a").empty());
  EXPECT_TRUE(groups("rule r: <(back(p){5})*> a").contains(5));
}

TEST(KrohnRhodes, TakesAStageWithManyInputs) {
  std::string text = "process p\n";
  std::string model = "model p { start s0\n";
  for (int action = 0; action < 70; ++action) {
    text += fmt::format("action a{} at p\n", action);
    model += fmt::format("s{} a{} -> s{}\n", action % 4, action, action % 3);
  }
  const cascade::Cascade original = compile(text + model + "}");
  EXPECT_GT(original.stages.back().inputs.size(), 70);
  cascade::Cascade decomposed = translate::krohn_rhodes(original, {});
  groups_of(decomposed);
  // Action 4k leads from s0 to s(k mod 3), so a12 stays, a4 moves on, and a second a4 leaves the model.
  decomposed.rules = decomposed.assumptions;
  EXPECT_EQ(run_cascade(decomposed, word("a12 a4 a9 a4 a4 a0")).violations.at("model:p"),
            std::vector<std::size_t>{4});
}

TEST(KrohnRhodes, RefusesClearly) {
  const Scratch scratch;
  scratch.write("before.pdl", declarations + "rule r: d -> before a");
  const Outcome spread = scratch.run("hearsay check --krohn-rhodes before.pdl");
  EXPECT_EQ(spread.status, 2);
  EXPECT_TRUE(contains(spread.err, "needs localized stages")) << spread.err;
  EXPECT_TRUE(contains(spread.err, "along p, q")) << spread.err;

  scratch.write("long.pdl", declarations + "rule r: <(back(p){40})*> a");
  const Outcome large = scratch.run("hearsay check --krohn-rhodes long.pdl");
  EXPECT_EQ(large.status, 2);
  EXPECT_TRUE(contains(large.err, "--max-table")) << large.err;
}

}  // namespace
}  // namespace hearsay::testing
