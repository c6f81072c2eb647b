#include <gtest/gtest.h>

#include <algorithm>

#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/rounds.h"
#include "support/run.h"
#include "support/shuffle.h"

namespace hearsay::testing {
namespace {

using run::EngineKind;

void expect_agreement(const std::string& text, const Trace& trace, std::size_t batch) {
  const Verdicts expected = evaluate(spec::parse("test.pdl", text), trace);
  const cascade::Cascade cascade = compile(text);
  ASSERT_EQ(run_cascade(cascade, trace, EngineKind::step, batch), expected) << text << to_jsonl(trace);
  ASSERT_EQ(run_cascade(cascade, trace, EngineKind::block, batch), expected) << text << to_jsonl(trace);
}

void random_agreement(const Shape& shape, unsigned seeds) {
  for (unsigned seed = 0; seed < rounds(seeds) && !::testing::Test::HasFailure(); ++seed) {
    Generator generator(seed, shape);
    const std::string text = generator.spec();
    const Trace trace = generator.trace(seed % 16 == 0 ? 66 + generator.below(70) : generator.below(25));
    expect_agreement(text, trace, seed % 3 == 0 ? 1 + generator.below(70) : 4096);
  }
}

TEST(Engines, MatchTheEvaluatorOnLocalSpecs) { random_agreement({}, 400); }
TEST(Engines, MatchTheEvaluatorOnNonlocalSpecs) { random_agreement({.nonlocal = true}, 400); }
TEST(Engines, MatchTheEvaluatorOnConstants) {
  random_agreement({.nonlocal = true, .constants = true, .processes = 6, .actions = 8}, 400);
}
TEST(Engines, MatchTheEvaluatorOnObjects) {
  random_agreement({.objects = true, .nonlocal = true, .constants = true}, 500);
}

TEST(Engines, MatchTheEvaluatorOnEverySmallTrace) {
  for (unsigned seed = 0; seed < rounds(12); ++seed) {
    const std::string text =
        Generator(seed, {.nonlocal = true, .constants = true, .processes = 3, .actions = 3}).spec();
    const spec::Spec spec = spec::parse("test.pdl", text);
    const cascade::Cascade cascade = compile(text);
    for_each_word(spec.alphabet, 5, [&](const Trace& trace) {
      const Verdicts expected = evaluate(spec, trace);
      ASSERT_EQ(run_cascade(cascade, trace, EngineKind::step), expected) << text << to_jsonl(trace);
      ASSERT_EQ(run_cascade(cascade, trace, EngineKind::block), expected) << text << to_jsonl(trace);
    });
  }
}

// Long enough for whole vectors, which the evaluator is too slow for.
TEST(Engines, AgreeOnLongTraces) {
  for (unsigned seed = 0; seed < rounds(40); ++seed) {
    Generator generator(seed, {.objects = seed % 2 == 0, .nonlocal = true, .constants = true});
    const std::string text = generator.spec();
    const cascade::Cascade cascade = compile(text);
    const Trace trace = generator.trace(1500);
    ASSERT_EQ(run_cascade(cascade, trace, EngineKind::block, 600 + generator.below(900)),
              run_cascade(cascade, trace, EngineKind::step))
        << text;
  }
}

TEST(Engines, HandleStagesWiderThanAWord) {
  Generator generator(1, {.objects = true});
  expect_agreement(generator.declarations() +
                       "rule process_: <(back(h0){67})*> !previously@h0 true\n"
                       "rule member: all x in host: <(back(x){3} + back(x){70})*> (put & .n == 1)\n"
                       "rule mixed: <((back(host) + back(msg)){35}; ?(.n > 1))*> (drop & .n == 0)\n",
                   generator.trace(330), 100);
}

// With one link an event on each carrier, the block engine has a loop of its own.
TEST(Engines, MatchTheEvaluatorOnPlainMessagePassing) {
  for (unsigned seed = 0; seed < rounds(40); ++seed) {
    Generator generator(seed, {.objects = true});
    Trace trace = generator.trace(90);
    std::set<std::string> sent;
    for (Event& event : trace) {
      std::erase_if(event.fields["recv"], [&](const std::string& id) { return !sent.contains(id); });
      for (auto& field : event.fields) field.second.resize(std::min<std::size_t>(field.second.size(), 1));
      sent.insert(event.fields["send"].begin(), event.fields["send"].end());
    }
    expect_agreement(generator.declarations() + "rule padding: previously@host <back(host){" +
                         std::to_string(55 + seed % 10) +
                         "}> put\n"
                         "rule two: <((back(host) + back(msg)); ?(!drop))*> (put & .n < 2)\n"
                         "rule three: <(back(item) + back(msg); ?.ok + back(h1))*> (ack & .n < 3)\n"
                         "rule turns: <(back(host); back(host); back(msg)*)*> (get & .n < 3)\n",
                     trace, 10 + seed);
  }
}

TEST(Engines, HandleAnEventOnMoreThan64Members) {
  Trace trace = word("a b a c b c");
  for (std::size_t event = 0; event < trace.size(); ++event) {
    for (std::size_t id = 0; id < 150 - 7 * event; ++id) {
      if (id != 100 || event != 2) trace[event].fields["f"].push_back(std::to_string(id));
    }
  }
  expect_agreement(
      "family f\nrule every: all x in f: previously@x a\nrule any: previously b\n"
      "final ends: all x in f: end@x c\n",
      trace, 4);
}

TEST(Engines, ReadFieldsAsTheEvaluatorDoes) {
  Trace trace;
  for (const char* text : {"true", "TRUE", "False", "1", "1.0", "01", "1e0", "0", "0.1", "-3", "0x1", "inf",
                           "yes", "9007199254740993", "9007199254740992"})
    trace.push_back({"a", {{"f", {text}}}});
  expect_agreement(
      "rule bare: .f  rule truth: .f == true  rule falsity: .f != true  rule tenth: .f == 0.1\n"
      "rule above: .f > 0  rule large: .f > 9007199254740992  rule text: .f < \"a\"",
      trace, 4);
}

TEST(Engines, FinalsMayCompareMembers) {
  const cascade::Cascade cascade =
      compile("family h, i\nfinal f: all x in h: some y in i: end@x put <-> end@y get");
  EXPECT_TRUE(run_cascade(cascade, {{"put", {{"h", {"1"}}}}, {"get", {{"i", {"1"}}}}}).finals["f"]);
  EXPECT_FALSE(run_cascade(cascade, {{"put", {{"h", {"1"}}}}, {"put", {{"i", {"1"}}}}}).finals["f"]);
}

TEST(Engines, CountModuloTwoWithAToggleStage) {
  const std::string text =
      "family f\nprocess p where true\n"
      "rule odd: <prev(p, a); (prev(p, a); prev(p, a))*> !<prev(p, a)> true\n"
      "rule odd_own: all x in f: <back(x); (back(x); back(x))*> !previously@x true\n";
  const cascade::Cascade cascade = compile(text);
  ASSERT_EQ(cascade.stages.size(), 2U);
  EXPECT_EQ(std::ranges::count(cascade.stages, cascade::StageKind::toggle, &cascade::Stage::kind), 2);
  Generator generator(5, {});
  Trace trace = generator.trace(200);
  for (Event& event : trace) event.fields["f"] = {std::to_string(generator.below(3))};
  expect_agreement(text, trace, 77);
}

TEST(Engines, SwappingIndependentEventsChangesNoVerdict) {
  std::size_t reordered = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    Generator generator(seed,
                        {.objects = seed % 2 == 0, .nonlocal = true, .constants = true, .processes = 6});
    const std::string text = generator.spec();
    const cascade::Cascade cascade = compile(text);
    Trace trace = generator.trace(40);
    const Verdicts expected = run_cascade(cascade, trace);
    const std::vector<std::size_t> origins = shuffle_independent(spec::parse("test.pdl", text), trace, seed);
    reordered += std::ranges::is_sorted(origins) ? 0 : 1;
    Verdicts verdicts = run_cascade(cascade, trace, seed % 4 < 2 ? EngineKind::block : EngineKind::step, 7);
    verdicts.renumber(origins);
    ASSERT_EQ(verdicts, expected) << text << to_jsonl(trace);
  }
  EXPECT_GT(reordered, 100U);
}

}  // namespace
}  // namespace hearsay::testing
