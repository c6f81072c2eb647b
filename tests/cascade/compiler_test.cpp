#include <gtest/gtest.h>

#include <algorithm>

#include "cascade/transducer.h"
#include "run/layout.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/run.h"

namespace hearsay::testing {
namespace {

TEST(Compiler, LocalSpecsGiveLocalizedStagesThatReadOnlyEarlierOnes) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const std::string text = Generator(seed, {}).spec();
    for (const cascade::Stage& stage : compile(text).stages) {
      ASSERT_TRUE(stage.localized()) << text;
      for (const cascade::Signal input : stage.inputs) ASSERT_LT(input.wire(), stage.first_output) << text;
    }
  }
}

TEST(Compiler, ShorthandsCostOneBitAndAreShared) {
  const std::string header = "process p, q  action a, b at p  action c at p, q\n";
  for (const char* rules :
       {"rule r: previously@p a", "rule r: once@p a  rule s: b -> <back(p)*> a",
        "rule r: previously@p (a since@p b)", "rule r: <prev(p, a)> a & historically@p true"}) {
    const cascade::Cascade cascade = compile(header + rules);
    ASSERT_EQ(cascade.stages.size(), 1U) << rules;
    EXPECT_EQ(cascade.stages[0].kind, cascade::StageKind::reset) << rules;
  }
}

TEST(Compiler, BeforeCostsOneBitOnEachLifelineAndMessage) {
  const cascade::Cascade cascade =
      compile("process p where .x  family f  channel m from .s to .r  rule r: before a");
  const run::Layout layout(cascade);
  for (const Carrier carrier : all_carriers(cascade.alphabet)) EXPECT_EQ(layout.stage_bits(carrier), 1U);
  ASSERT_EQ(cascade.stages.size(), 1U);
  EXPECT_FALSE(cascade.stages[0].localized());
}

// Lemma 4.2 and Theorem 4.3: the product of the stages' transducers computes the labelling function.
TEST(Transducer, TheCascadeProductLabelsAsTheEvaluatorDoes) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Generator generator(seed, {.nonlocal = seed % 2 == 0, .depth = 2});
    const std::string text = generator.spec(3, 0);
    const cascade::Cascade cascade = compile(text);
    const cascade::Transducer transducer = cascade::denoted_transducer(cascade);
    const Trace trace = generator.trace(15);
    const spec::Spec spec = spec::parse("test.pdl", text);
    Evaluator evaluator(spec, trace);
    cascade::GlobalState state = transducer.automaton.initial;
    for (std::size_t event = 0; event < trace.size(); ++event) {
      const Action& action = *std::ranges::find(cascade.alphabet.actions, trace[event].action, &Action::name);
      const cascade::Bits label = cascade::step(transducer, {&action}, state);
      for (std::size_t rule = 0; rule < cascade.rules.size(); ++rule) {
        const cascade::Signal signal = cascade.rules[rule].signal;
        ASSERT_EQ(label[signal.wire()] != signal.inverted(), evaluator.holds(spec.rules[rule].body, event))
            << text;
      }
    }
  }
}

}  // namespace
}  // namespace hearsay::testing
