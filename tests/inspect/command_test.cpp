#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "support/process.h"

namespace hearsay::testing {
namespace {

using Json = nlohmann::json;

const char* const service_log = R"({"ts":1700000000000,"msg":"job 1 started","job":{"id":"j1"},"ok":true}
{"ts":1700000000100,"msg":"job 2 started","job":{"id":"j2"},"tags":["a","b"]}
{"ts":1700000000200,"msg":"job 1 finished","job":{"id":"j1"},"log":"{\"cost\":1.5}"}
{"ts":1700000000300,"msg":"idle \u001b[2J","ok":null}
)";

TEST(Inspect, CountsFieldsAndGuessesTheirRoles) {
  const Scratch scratch;
  scratch.write("app.log", service_log);
  const Json found = Json::parse(scratch.run("hearsay inspect --json app.log").out);
  Json fields;
  for (const Json& field : found["fields"])
    fields[field["name"].get<std::string>()] = {field["type"], field["records"], field["values"]};
  EXPECT_EQ(fields,
            Json::parse(R"({".ts": ["integer", 4, 4], ".msg": ["text", 4, 4], ".job.id": ["text", 3, 2],
      ".ok": ["boolean", 1, 1], ".tags": ["text list", 1, 2], ".log.cost": ["number", 1, 1]})"));
  EXPECT_EQ(found["formats"], Json::array({"jsonl"}));
  EXPECT_EQ(found["times"], Json::array({".ts"}));
  EXPECT_EQ(found["ids"], Json::array({".job.id"}));
  EXPECT_EQ(found["shapes"][0]["count"], 2);
  EXPECT_EQ(found["complete"], true);
  EXPECT_TRUE(contains(scratch.run("hearsay inspect --starter app.log").out, "\ntime .ts in ms\n"));
}

TEST(Inspect, KeepsControlCharactersFromTheTerminal) {
  const Scratch scratch;
  scratch.write("app.log", std::string(service_log) + R"({"\u001b[2J":"\u001b[2J"})");
  for (const std::string flag : {"", "--starter", "--json"}) {
    const Outcome outcome = scratch.run("hearsay inspect app.log " + flag);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_FALSE(contains(outcome.out, "\x1b")) << flag;
  }
}

TEST(Inspect, SaysWhenItReadsASample) {
  const Scratch scratch;
  scratch.write("a.log", service_log);
  scratch.write("b.log", service_log);
  EXPECT_TRUE(contains(scratch.run("hearsay inspect --sample 4 a.log").out, "all of the log, 4 records"));
  EXPECT_TRUE(
      contains(scratch.run("hearsay inspect --sample 3 <a.log").out, "a sample, the first 3 records"));
  EXPECT_TRUE(
      contains(scratch.run("hearsay inspect --sample 2 a.log b.log").out, "2 records from the starts of 2"));
  EXPECT_TRUE(contains(scratch.run("yes 'a=1 b=2' | hearsay inspect --sample 5").out, "the first 5 records"));
}

TEST(Inspect, RefusesWhatCheckRefuses) {
  const Scratch scratch;
  scratch.write("empty.jsonl", "");
  scratch.write("bad.jsonl", "{\"a\":1}\nbanner\n{\"a\":2}\n");
  for (const auto& [arguments, message] : {std::pair{"empty.jsonl", "has no record"},
                                           {"absent", "cannot open"},
                                           {"bad.jsonl", "bad.jsonl:2"},
                                           {"bad.jsonl -o bad.jsonl", "would replace"}}) {
    const Outcome outcome = scratch.run(std::string("hearsay inspect ") + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_TRUE(contains(outcome.err, message)) << outcome.err;
  }
  EXPECT_EQ(scratch.run("hearsay inspect bad.jsonl --skip-bad-lines").status, 0);
}

struct StarterCase {
  const char* file;
  const char* content;
  const char* expected;
  const char* more_arguments = "";
};

TEST(Starter, HoldsOfItsLogWithNoWarningAndItsExamplesRun) {
  const char* const lines =
      "10:00:01 INFO w1 took /a\n10:00:02 INFO w2 took /b\n10:00:03 WARN w1 gave up /a\n";
  const std::vector<StarterCase> cases{
      {"a.jsonl", service_log, "rule in_order: job_finished -> earlier@job_id job_started"},
      {"a.jsonl", service_log, "field source = file", "other.jsonl"},
      {"a.jsonl", service_log, "family job_id by .job.id", "--sort-by ts"},
      {"a.jsonl", "{\"p\":true}\n", "rule placeholder"},
      {"a.log", lines, "rule in_order: gave_up -> earlier@id took"},
      {"a.log", lines, "family who", "--pattern '(?<who>w\\d) (?<action>\\w+)'"},
      {"a.csv", "Case ID,Activity\n1,end\n1,Pay Now\n2,end\n2,Pay Now\n",
       R"("Pay Now" -> earlier@case_id "end")"},
      {"a.log", "op=time user=u1\nop=next user=u1\nop=time user=u2\n", "field action = .op"},
      {"a.word", "a b a c", "rule in_order: b -> earlier@source a"},
      {"a.std", "T1|fork(2)|1\nT2|acq(9)|2\nT2|rel(9)|3\nT1|join(2)|4\n", "family thread"},
      {"a.edn", "{:type :invoke :process 0}\n{:type :ok :process 0}\n{:type :invoke :process 1}\n",
       "family process_id by .process"},
      {"a.log", "p {\"p\":1}\nsent 1\nq {\"p\":1,\"q\":1}\ngot 1\n", "from .send to .recv"},
      {"a.json", R"([{"traceId":"a1","id":"b1","name":"get","timestamp":1700000000000000,"duration":5,
          "localEndpoint":{"serviceName":"web"}}, {"traceId":"a1","id":"b2","parentId":"b1","name":"query",
          "timestamp":1700000000000001,"duration":2,"localEndpoint":{"serviceName":"db"}}])",
       "family span by .spans"},
  };
  for (const StarterCase& given : cases) {
    const Scratch scratch;
    scratch.write(given.file, given.content);
    scratch.write("other.jsonl", service_log);
    const std::string logs = std::string(" ") + given.file + " " + given.more_arguments;
    const std::string spec = scratch.run("hearsay inspect --starter" + logs).out;
    SCOPED_TRACE(spec);
    EXPECT_TRUE(contains(spec, given.expected)) << given.expected;
    scratch.write("first.pdl", spec);
    const Outcome first = scratch.run("hearsay check --strict first.pdl" + logs);
    EXPECT_EQ(first.status, 0) << first.err << first.out;
    const Outcome all =
        scratch.run("sed -E 's/^# (rule|final) /\\1 /' first.pdl >all.pdl; hearsay check all.pdl" + logs);
    EXPECT_LT(all.status, 2) << all.err;
    EXPECT_TRUE(contains(all.out, "only_once"));
  }
}

}  // namespace
}  // namespace hearsay::testing
