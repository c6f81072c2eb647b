#include "prove/prove.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "spec/lower.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/rounds.h"

namespace hearsay::testing {
namespace {

using Answer = prove::Result::Answer;
using Kind = prove::Claim::Kind;

/// The states that each model may be in after the trace; an empty set if it cannot follow.
std::vector<std::set<std::uint32_t>> model_states(const spec::Spec& spec, const Trace& trace) {
  std::vector<std::set<std::uint32_t>> all;
  for (const spec::Machine& model : spec.models) {
    std::set<std::uint32_t> states{model.system.start};
    for (const Event& event : trace) {
      const auto action = std::ranges::find(spec.alphabet.actions, event.action, &Action::name);
      if (std::ranges::count(action->processes, model.process) == 0) continue;
      const std::set<std::uint32_t> before = std::exchange(states, {});
      for (const auto [from, letter, to] : model.system.transitions) {
        if (before.contains(from) && spec.alphabet.actions[letter].name == event.action) states.insert(to);
      }
    }
    all.push_back(states);
  }
  return all;
}

bool allowed(const spec::Spec& spec, const Trace& trace) {
  if (std::ranges::count(model_states(spec, trace), std::set<std::uint32_t>{}) != 0) return false;
  Evaluator evaluator(spec, trace);
  for (std::size_t event = 0; event < trace.size(); ++event) {
    if (!std::ranges::all_of(spec.assumptions, [&](const auto& a) { return evaluator.holds(a.body, event); }))
      return false;
  }
  return true;
}

/// For a deadlock the models must be deterministic.
bool refutes(const spec::Spec& spec, prove::Claim claim, const Trace& trace) {
  if (!allowed(spec, trace)) return false;
  if (claim.kind == Kind::final) return !Evaluator(spec, trace).holds(spec.finals[claim.index].body, 0);
  if (claim.kind == Kind::rule) {
    return !trace.empty() && !Evaluator(spec, trace).holds(spec.rules[claim.index].body, trace.size() - 1);
  }
  return std::ranges::none_of(spec.alphabet.actions, [&](const Action& action) {
    Trace longer = trace;
    longer.push_back({action.name});
    return allowed(spec, longer);
  });
}

Trace trace_of(const spec::Spec& spec, const prove::Result& result) {
  Trace trace;
  for (const std::uint32_t action : result.witness) trace.push_back({spec.alphabet.actions[action].name});
  return trace;
}

std::string random_models(Generator& generator, bool deterministic) {
  const Alphabet alphabet = spec::parse("test.pdl", generator.declarations()).alphabet;
  std::string text;
  for (std::uint32_t process = 0; process < alphabet.processes.size(); ++process) {
    if (generator.below(4) == 0) continue;
    text += "model " + alphabet.processes[process].name + " { start s0\n";
    for (const Action& action : alphabet.actions) {
      if (std::ranges::count(action.processes, process) == 0) continue;
      for (std::size_t k = 0; k < (deterministic ? 3 : 5); ++k) {
        if (generator.below(3) != 0)
          text += fmt::format("s{} {} -> s{}\n", k % 3, action.name, generator.below(3));
      }
    }
    text += "}\n";
  }
  return text + (generator.below(3) == 0 ? "assume a -> " + generator.formula() + "\n" : "");
}

// Guards push the shortest witness beyond the first event or two.
std::string random_claims(Generator& generator) {
  const std::string rule = generator.formula();
  return fmt::format("rule r: b & before before a -> {}\nfinal f: end@p1 before b -> {}\n", rule,
                     generator.trace_formula());
}

TEST(Prove, AgreesWithTryingEveryShortWord) {
  constexpr std::size_t longest = 5;
  std::size_t refuted = 0;
  std::size_t proved = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    Generator generator(seed,
                        {.nonlocal = true, .constants = true, .processes = 3, .actions = 3, .depth = 2});
    std::string text = generator.declarations() + random_claims(generator);
    if (seed % 3 != 0) text += random_models(generator, seed % 3 == 1);
    const spec::Spec spec = spec::parse("test.pdl", text);
    for (const Kind kind : {Kind::rule, Kind::final, Kind::deadlock_free}) {
      if (kind == Kind::deadlock_free && seed % 3 != 1) continue;
      std::size_t shortest = longest + 1;
      for_each_word(spec.alphabet, longest, [&](const Trace& trace) {
        if (trace.size() < shortest && refutes(spec, {kind}, trace)) shortest = trace.size();
      });
      const prove::Result result = prove::decide(spec::lower(spec), {kind});
      const bool holds = result.answer == Answer::holds;
      ++(holds ? proved : refuted);
      ASSERT_EQ(holds ? longest + 1 : std::min(result.witness.size(), longest + 1), shortest) << text;
      ASSERT_TRUE(holds || refutes(spec, {kind}, trace_of(spec, result))) << text;
    }
  }
  EXPECT_GT(refuted, 50U);
  EXPECT_GT(proved, 50U);
}

TEST(Prove, ReductionKeepsTheAnswerAndTheWitnessLength) {
  std::size_t smaller = 0;
  for (unsigned seed = 0; seed < testing::rounds(600); ++seed) {
    Generator generator(seed, {.nonlocal = true,
                               .constants = seed % 8 == 0,
                               .processes = seed % 8 == 0 ? 3U : 8U,
                               .actions = 8,
                               .depth = 2});
    std::string text = generator.declarations() + random_claims(generator);
    text += random_models(generator, false);
    const spec::Spec spec = spec::parse("test.pdl", text);
    const logic::Theory theory = spec::lower(spec);
    for (const Kind kind : {Kind::rule, Kind::final, Kind::deadlock_free}) {
      const prove::Result plain = prove::decide(theory, {kind}, {.reduce = false});
      const prove::Result reduced = prove::decide(theory, {kind});
      ASSERT_EQ(reduced.answer, plain.answer) << text;
      ASSERT_EQ(reduced.witness.size(), plain.witness.size()) << text;
      ASSERT_TRUE(allowed(spec, trace_of(spec, reduced))) << text;
      smaller += reduced.states < plain.states ? 1 : 0;
    }
  }
  EXPECT_GT(smaller, testing::rounds(100));
}

TEST(Prove, SearchesOnlyTheStagesOfTheClaim) {
  const logic::Theory theory =
      spec::lower(spec::parse("test.pdl",
                              "process p  action a, b at p\nrule small: once a | historically b\n"
                              "rule large: <back{12}> a -> <back{12}> !b\n"));
  EXPECT_LE(prove::decide(theory, {Kind::rule, 0}).states, 4U);
  EXPECT_EQ(prove::decide(theory, {Kind::rule, 1}).states, 4096U);
}

TEST(Prove, HandlesStatesOfManyWords) {
  const logic::Theory theory =
      spec::lower(spec::parse("test.pdl", "process p  action a at p\nrule short: !<back{200}> a"));
  EXPECT_EQ(prove::decide(theory, {Kind::rule}).witness.size(), 201U);
}

TEST(ProveCommand, LimitGivesUnknownAndNeverHolds) {
  const Scratch scratch;
  scratch.write("s.pdl", "process p  action a, b at p\nrule r: !<back{12}> a\n");
  const Outcome outcome = scratch.run("hearsay prove s.pdl --json --max-states 100");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.out, R"("holds":null,"unknown":true)")) << outcome.out;
  EXPECT_TRUE(contains(outcome.err, "--max-states"));
}

TEST(ProveCommand, OnlyKeepsTheDeadlockSearch) {
  const Scratch scratch;
  scratch.write("s.pdl", "process p  action a at p\nassume !previously a\nrule r: a\nrule other: !a\n");
  const Outcome both = scratch.run("hearsay prove s.pdl --deadlock --only r");
  EXPECT_EQ(both.status, 1);
  EXPECT_TRUE(contains(both.out, "r: holds") && contains(both.out, "deadlock-free: refuted")) << both.out;
  EXPECT_FALSE(contains(both.out, "other"));
  EXPECT_TRUE(contains(scratch.run("hearsay prove s.pdl --deadlock --only deadlock-free").out,
                       "0 proved, 1 refuted"));
  EXPECT_EQ(scratch.run("hearsay prove s.pdl --deadlock --only absent").status, 2);
}

TEST(ProveCommand, WitnessReplaysInCheck) {
  const Scratch scratch;
  const std::string spec = source_dir() + "/examples/models/peterson-bug.pdl";
  for (const std::string name : {"w.jsonl", "w.word"}) {
    EXPECT_EQ(scratch.run(fmt::format("hearsay prove '{}' --witness {}", spec, name)).status, 1);
    const Outcome replay = scratch.run(fmt::format("hearsay check --json '{}' {}", spec, name));
    EXPECT_TRUE(contains(replay.out, R"("events":8,"rules":{},"finals":{"exclusive":false})")) << replay.out;
    EXPECT_FALSE(contains(replay.out, R"("type":"assumption")"));
  }
}

TEST(ProveCommand, WarnsOfVacuityAndNamesWhatOpensTheAlphabet) {
  const Scratch scratch;
  scratch.write("s.pdl", "process p  action send at p\nassume previously send\nrule r: sned -> false\n");
  const Outcome vacuous = scratch.run("hearsay prove s.pdl");
  EXPECT_EQ(vacuous.status, 0);
  EXPECT_TRUE(contains(vacuous.err, "s.pdl:2: warning: the assumptions and models allow no event"));
  EXPECT_TRUE(contains(vacuous.err, "did you mean `send`?"));
  scratch.write("open.pdl", "process p  action a at p\n\nrule r: .ok\n");
  const Outcome open = scratch.run("hearsay prove open.pdl");
  EXPECT_EQ(open.status, 2);
  EXPECT_TRUE(
      contains(open.err, "open.pdl:3:9: error: prove needs a closed alphabet, but this tests a field"));
}

}  // namespace
}  // namespace hearsay::testing
