// Theorems 3.2 and 4.5: automata as formulas, and as localized stages.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "run/layout.h"
#include "run/stepper.h"
#include "spec/lower.h"
#include "spec/parse.h"
#include "spec/print.h"
#include "support/evaluator.h"
#include "support/process.h"
#include "support/run.h"
#include "support/trace_languages.h"
#include "translate/synth.h"

namespace hearsay::testing {
namespace {

using cascade::GossipMethod;

const Architecture pair{{0}, {1}, {0, 1}};
const Architecture tree{{0, 1}, {1, 2}, {1, 3}, {0}, {3}};
const Architecture triangle{{0, 1}, {1, 2}, {0, 2}, {0}, {2}};
const Architecture ring{{0, 1}, {1, 2}, {2, 3}, {0, 3}};
const Architecture ring_of_five{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}};
const Architecture all_pairs{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
const Architecture meetings{{0, 1, 2}, {2, 3}, {0, 3}, {1}, {1, 3}};
const Architecture islands{{0, 1}, {0}, {3}, {3}};

std::string synthesized(const std::string& text, const Limits& limits = {}) {
  return spec::print(translate::synth(spec::lower(spec::parse("test.pdl", text)), limits));
}

/// Compares a cascade with the evaluator on the spec: on every short word, and on random longer ones.
void expect_same(const std::string& text, const cascade::Cascade& cascade, std::size_t longest = 3) {
  const spec::Spec spec = spec::parse("test.pdl", text);
  int wrong = 0;
  const auto compare = [&](const Trace& trace) {
    wrong += run_cascade(cascade, trace) == evaluate(spec, trace) ? 0 : 1;
  };
  for_each_word(cascade.alphabet, longest, compare);
  std::mt19937 random(1);
  for (std::size_t round = 0; round < 60; ++round)
    compare(random_word(random, cascade.alphabet, 4 + round / 2));
  EXPECT_EQ(wrong, 0) << text;
}

/// Counts each action, modulo a number. Every event counts for ever, so one lost or counted twice shows.
automata::Dfa counter(const Architecture& architecture, std::uint32_t modulus) {
  automata::Dfa dfa{.letters = static_cast<std::uint32_t>(architecture.size())};
  for (std::uint32_t state = 0; state < modulus; ++state) {
    dfa.accepting.push_back(state < modulus / 2);
    for (std::uint32_t letter = 0; letter < dfa.letters; ++letter)
      dfa.next.push_back((state + letter + 1) % modulus);
  }
  return dfa;
}

void for_random_automata(const Architecture& architecture, int count,
                         const std::function<void(const std::string&)>& visit) {
  std::mt19937 random(architecture.size());
  for (; count > 0; --count)
    visit(automaton_spec(architecture, random_trace_automaton(random, architecture)));
}

TEST(Zielonka, CountsEveryEventOnce) {
  for (const Architecture& architecture :
       {pair, tree, triangle, ring, ring_of_five, all_pairs, meetings, islands}) {
    const std::string text = automaton_spec(architecture, counter(architecture, 7));
    const cascade::Cascade cascade = compile(text, {.distribute_automata = true});
    EXPECT_TRUE(std::ranges::all_of(cascade.stages, &cascade::Stage::localized));
    expect_same(text, cascade);
  }
}

TEST(Zielonka, KeepsTheOrderOfDependentEvents) {
  for (const Architecture& architecture : {pair, tree, triangle, ring, meetings, islands}) {
    for_random_automata(architecture, 4, [](const std::string& text) {
      expect_same(text, compile(text, {.distribute_automata = true}));
    });
  }
}

TEST(Zielonka, RunsOverFiniteGossip) {
  for (const GossipMethod gossip : {GossipMethod::bounded, GossipMethod::cascade}) {
    const std::string text = automaton_spec(triangle, counter(triangle, 5));
    expect_same(text, compile(text, {.gossip = gossip, .distribute_automata = true}), 2);
  }
  const std::string text = automaton_spec(ring, counter(ring, 100));
  expect_same(text, compile(text, {.gossip = GossipMethod::bounded, .distribute_automata = true}), 2);
}

TEST(Zielonka, RefusesALanguageThatOrdersIndependentActions) {
  const Scratch scratch;
  scratch.write("m.pdl",
                automaton_spec({{0}, {1}}, {2, 0, {false, false, true, false}, {1, 3, 3, 2, 3, 3, 3, 3}}));
  const Outcome outcome = scratch.run("hearsay synth m.pdl");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "accepts `a0 a1` but rejects `a1 a0`")) << outcome.err;
}

TEST(Zielonka, NeedsNoGossipOnATree) {
  EXPECT_TRUE(compile(automaton_spec(tree, counter(tree, 7)), {.distribute_automata = true}).queries.empty());
  EXPECT_FALSE(
      compile(automaton_spec(ring, counter(ring, 7)), {.distribute_automata = true}).queries.empty());
}

TEST(Zielonka, AnEventTouchesOnlyItsParticipants) {
  const std::string text = automaton_spec(ring, counter(ring, 7));
  const spec::Spec spec = spec::parse("test.pdl", text);
  const cascade::Cascade cascade =
      compile(text, {.gossip = GossipMethod::bounded, .distribute_automata = true});
  const run::Layout layout(cascade);
  EXPECT_EQ(layout.words(Carrier::log()), 0);
  std::vector<std::vector<Word>> rows(cascade.alphabet.processes.size());
  for (std::uint32_t process = 0; process < rows.size(); ++process)
    rows[process].resize(layout.words(Carrier::process(process)));
  // A new stepper for each event is handed the participants' rows, and can know nothing else.
  const auto accesses = [&](const std::vector<std::uint32_t>& processes, bool writes) {
    std::vector<run::RowAccess> found(processes.size());
    std::ranges::transform(processes, found.begin(), [&](auto process) {
      return run::RowAccess{Carrier::process(process), rows[process].data(), true, writes};
    });
    return found;
  };
  std::mt19937 random(1);
  Trace trace;
  while (trace.size() < 80) {
    const Action& action = cascade.alphabet.actions[random() % ring.size()];
    const Word tests = Word{1} << action.test;
    run::Stepper(cascade, layout).step(&tests, accesses(action.processes, true));
    trace.push_back({action.name});

    run::Stepper closing(cascade, layout);
    closing.close(accesses({0, 1, 2, 3}, false));
    ASSERT_EQ(closing.value(cascade.finals[0].signal), evaluate(spec, trace).finals.at("m"));
  }
}

TEST(Synth, PrintsAnEquivalentLocalSpec) {
  for (const Architecture& architecture : {pair, tree, triangle, ring, meetings, islands}) {
    for_random_automata(architecture, 3, [](const std::string& text) {
      const std::string printed = synthesized(text);
      EXPECT_FALSE(contains(printed, "automaton"));
      const cascade::Cascade cascade = compile(printed);
      EXPECT_TRUE(std::ranges::all_of(cascade.stages, &cascade::Stage::localized));
      expect_same(text, cascade, 2);
    });
  }
}

TEST(Synth, FactorsGroupsThatAreTooDenseToEliminate) {
  // A cycle of prime length, one of composite length, and all the permutations of five states.
  const automata::Dfa shuffles{
      3, 0, {true, false, true, false, false}, {1, 1, 1, 2, 2, 0, 3, 3, 2, 4, 4, 3, 0, 0, 4}};
  for (const automata::Dfa& dfa : {counter(pair, 17), counter(pair, 36), shuffles}) {
    const std::string text = automaton_spec(pair, dfa);
    expect_same(text, compile(synthesized(text)), 2);
  }
}

TEST(Synth, FollowedByLocalizeLeavesNoConstant) {
  const Scratch scratch;
  for_random_automata(triangle, 3, [&](const std::string& text) {
    scratch.write("m.pdl", text);
    const Outcome outcome = scratch.run("hearsay synth m.pdl -o f.pdl && hearsay localize f.pdl");
    const cascade::Cascade cascade = compile(outcome.out);
    EXPECT_TRUE(cascade.queries.empty());
    expect_same(text, cascade, 2);
  });
}

TEST(Synth, KeepsTheRestOfTheSpec) {
  const std::string text = automaton_spec(pair, counter(pair, 3)) +
                           "automaton never_a1 { start s accept s s a0 -> s s a2 -> s }\n"
                           "rule r: a2 -> previously@p0 a0\nfinal f: end@p1 a1\n";
  expect_same(text, compile(synthesized(text)), 5);
}

TEST(Zielonka, RefusesAtItsLimits) {
  const Scratch scratch;
  scratch.write("ring.pdl", automaton_spec(ring, counter(ring, 30)));
  for (const std::string command : {"synth", "compile"}) {
    for (const std::string flag : {"--max-monoid", "--max-table", "--max-stages"}) {
      const Outcome outcome = scratch.run(fmt::format("hearsay {} ring.pdl {} 5", command, flag));
      EXPECT_EQ(outcome.status, 2);
      EXPECT_TRUE(contains(outcome.err, flag)) << outcome.err;
    }
    EXPECT_EQ(scratch.run("hearsay " + command + " ring.pdl --max-monoid 30").status, 0);
  }
}

}  // namespace
}  // namespace hearsay::testing
