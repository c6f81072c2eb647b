#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "emit/json.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/run.h"

namespace hearsay::testing {
namespace {

void expect_simulation(const std::string& text, const Trace& trace,
                       const translate::BuildOptions& options = {}) {
  const Scratch scratch;
  scratch.write("cascade.json", emit::cascade_json(compile(text, options)));
  scratch.write("log.jsonl", to_jsonl(trace));
  const Outcome outcome =
      scratch.run("python3 '" + source_dir() + "/tests/emit/simulate.py' cascade.json log.jsonl");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const nlohmann::json result = nlohmann::json::parse(outcome.out);
  Verdicts simulated;
  result["violations"].get_to(simulated.violations);
  result["finals"].get_to(simulated.finals);
  EXPECT_EQ(simulated, evaluate(spec::parse("test.pdl", text), trace)) << text;
}

TEST(CascadeJson, IsEnoughForAnIndependentSimulator) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Generator generator(seed, {.objects = seed % 3 != 0, .nonlocal = true, .constants = true});
    const std::string text = generator.spec(8, 6);
    expect_simulation(text, generator.trace(25));
  }
  const std::string counter =
      "process p, q  action a at p  action b at p, q\n"
      "automaton m { start 0  accept 1  0 a, b -> 1  1 a, b -> 2  2 a, b -> 0 }\nrule r: <(back(p){3})*> b\n";
  expect_simulation(counter, word("a b a a"));
  expect_simulation(counter, word("a b a a b a b"), {.krohn_rhodes = true});
}

TEST(CascadeDot, DrawsHostileNamesAsText) {
  const Scratch scratch;
  scratch.write(
      "s.pdl",
      R"(process p  action "\"]; x -> y; \\N &lt;<b>" at p  rule r: once "\"]; x -> y; \\N &lt;<b>")");
  const Outcome outcome = scratch.run("set -o pipefail; hearsay compile s.pdl --emit dot | dot -Tsvg");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(outcome.out, R"(&quot;]; x &#45;&gt; y; \N &amp;lt;&lt;b&gt;</text>)")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, "cluster_p"));
}

}  // namespace
}  // namespace hearsay::testing
