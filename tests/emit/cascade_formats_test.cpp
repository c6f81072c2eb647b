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

const std::string data_spec = R"(action vote from .msg /voted for (?<who>\w+)/
field size = .value[0] * 2 where vote
ignore others
family node
channel ballot from .node, .term where vote to .who, .term optional
time .ts in ms
rule quorum: vote -> distinct(.who, earlier@node (vote & same(.term))) >= .limits[1]
rule answered: vote -> !(later@node within 2s vote))";

TEST(CascadeJson, IsVersionTwoOnlyWhereVersionOneCannotHoldTheSpec) {
  const auto version = [](const std::string& text) {
    return nlohmann::json::parse(emit::cascade_json(compile(text)))["version"].get<int>();
  };
  EXPECT_EQ(version("family f\nchannel c from .s to .r unicast\nrule r: earlier@f .a > 1"), 1);
  for (const char* text : {"rule r: .a < .b", "rule r: later a", "rule r: .a[0]", "ignore a\nrule r: b",
                           "family f\nchannel c from .s to .r optional\nrule r: a"})
    EXPECT_EQ(version(text), 2) << text;
}

TEST(CascadeJson, DescribesDataStagesRecordsAndChannels) {
  using nlohmann::json;
  const json cascade = json::parse(emit::cascade_json(compile(data_spec)));
  const auto field_of = [&](const json& expression) {
    return cascade["fields"][cascade["expressions"][expression.get<int>()]["field"].get<int>()];
  };
  const json& total = cascade["operators"][0];
  EXPECT_EQ(total["aggregate"], "distinct");
  EXPECT_EQ(field_of(total["of"]), json::parse(R"(["who"])"));
  EXPECT_EQ(field_of(total["keys"][0]["own"]), json::parse(R"(["term"])"));
  EXPECT_EQ(field_of(cascade["operators"][1]["right"]), json::parse(R"(["limits",1])"));
  EXPECT_EQ(cascade["operators"][2]["bound"], json::parse(R"(["0","2000"])"));
  EXPECT_EQ(cascade["stages"][0]["operator"], 0);
  EXPECT_EQ(cascade["outward"][cascade["rules"][1]["outward"].get<int>()]["kind"], "or");
  EXPECT_EQ(cascade["time"]["per_second"], 1000);
  EXPECT_EQ(cascade["channels"][0]["send"].size(), 2U);
  EXPECT_EQ(cascade["channels"][0]["optional"], true);
  EXPECT_EQ(cascade["record_statements"][1]["name"], "size");
}

TEST(CascadeJson, EscapesWhatSteersATerminal) {
  const std::string text = emit::cascade_json(compile(R"(rule r: "a\u009b\u202eé")"));
  EXPECT_TRUE(contains(text, R"("a\u009b\u202eé")")) << text;
}

TEST(Compile, ShowsDataStagesOrNamesTheirLine) {
  const Scratch scratch;
  scratch.write("s.pdl", data_spec);
  const std::string stats = scratch.run("hearsay compile s.pdl").out;
  for (const char* part :
       {"\n  aggregate on each member of node: distinct(.who,", "\noutward\n  answered\n",
        "\n  ignore others\n", "ballot from .node, .term where … to .who, .term optional\n"})
    EXPECT_TRUE(contains(stats, part)) << stats;
  const Outcome drawn = scratch.run("set -o pipefail; hearsay compile s.pdl --emit dot | dot -Tsvg");
  EXPECT_EQ(drawn.status, 0) << drawn.err;
  for (const char* part : {"later@node within 2s vote<", ">some node<", ">ignore others<"})
    EXPECT_TRUE(contains(drawn.out, part)) << part;
  for (const std::string target : {"c", "automaton"})
    EXPECT_TRUE(contains(scratch.run("hearsay compile s.pdl --emit " + target).err, "s.pdl:7:"));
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
