#include <gtest/gtest.h>

#include "support/process.h"

namespace hearsay::testing {
namespace {

class Check : public ::testing::Test {
 protected:
  Outcome check(const std::string& spec, const std::string& log, const std::string& flags = "") const {
    scratch.write("s.pdl", spec);
    scratch.write("l.jsonl", log);
    return scratch.run("hearsay check s.pdl l.jsonl " + flags);
  }

  /// Feeds a violation through a pipe that stays open, waits for its report, and then runs `then`.
  Outcome live(const std::string& flags, const std::string& then) const {
    scratch.write("s.pdl", "rule r: !bad\nfinal f: end good");
    return scratch.run(
        "set -m; mkfifo in; hearsay check s.pdl " + flags + " <in >out & exec 3>in\n" +
        R"(printf '{"action":"good"}\n{"action":"bad"}\n' >&3)" +
        "\nfor i in $(seq 400); do [ -s out ] && break; sleep 0.05; done\n[ -s out ] || exit 9\n" + then +
        "\nwait $!; status=$?; cat out; exit $status");
  }

  Scratch scratch;
};

std::string events(const std::string& record, std::size_t count) {
  std::string log;
  while (count-- > 0) log += record + "\n";
  return log;
}

TEST_F(Check, TextShowsTheFirstFewThenTotalsAndNamesMembers) {
  const Outcome outcome =
      check("family f until done\nrule r: !a\nfinal closed: all x in f: end@x .ok",
            events(R"({"action":"a","f":1})", 3) + R"({"action":"done","f":["\u001b[2J",3]})"
                                                   "\n"
                                                   R"({"action":"b","f":3,"ok":true})"
                                                   "\n",
            "--show 2");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, R"(l.jsonl:1: event 1 violates r
    {"action":"a","f":1}
l.jsonl:2: event 2 violates r
    {"action":"a","f":1}

r       violated at 3 events (first 2 shown)
closed  fails for 3 members of f: \x1b[2J, 3, 1
5 events: 2 of 2 violated
)");
}

TEST_F(Check, JsonFollowsTheContract) {
  EXPECT_EQ(
      check("rule r: a\nrule s: true\nfinal f: end !a", "{\"action\":\"a\"}\n\n{\"x\":1}\n", "--json").out,
      R"({"type":"violation","rule":"r","file":"l.jsonl","line":3,"event":2,"action":null}
{"type":"summary","events":2,"rules":{"r":1,"s":0},"finals":{"f":true}}
)");
}

TEST_F(Check, ReportsABrokenAssumptionAndTheFirstStepOutsideAModel) {
  const Outcome outcome = check(
      "process p\naction a, b at p\nassume b -> previously a\nmodel p { start s  s a -> s  s a -> t  t b -> "
      "s }",
      events(R"({"action":"a"})", 2) + events(R"({"action":"b"})", 3), "--json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.out, R"({"type":"assumption","name":"model:p","file":"l.jsonl","line":4,)"));
  EXPECT_TRUE(contains(outcome.out, R"("assumptions":{"assume:3":2,"model:p":1})")) << outcome.out;
}

TEST_F(Check, WarnsOfEachKindOfVacuity) {
  const std::string log = R"({"action":"commit","host":["a","b"],"ready":true})"
                          "\n"
                          R"({"action":"stray"})"
                          "\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"rule r: !comit", "did you mean `commit`?"},
      {"rule r: !.raedy", "did you mean `ready`?"},
      {"family hots process p where true rule r: true", "the family `hots` has no member"},
      {"family host process p where .host == \"c\" rule r: true", "no event lies on the process `p`"},
      {"family host rule r: true", "l.jsonl:2: warning: this event lies on no lifeline"},
      {"rule r: commit & stray -> false", "the premise of `r` never held"},
      {"family host rule r: all h in host: previously@h true -> false", "the premise of `r` never held"},
      {"process p where commit process q where stray rule r: !once@p stray",
       "decides `r` at 1 event (l.jsonl:2) not on `p`"},
      {"family host rule r: commit -> once .ready",
       "some member of `host`, at 1 event (l.jsonl:1) with several"},
      {"let commit = .ready rule r: commit | stray", "hides the log's action `commit`"},
  };
  for (const auto& [spec, warning] : cases) {
    const Outcome outcome = check(spec, log);
    EXPECT_EQ(outcome.status, 0) << spec;
    EXPECT_TRUE(contains(outcome.err, warning)) << spec << "\n" << outcome.err;
    EXPECT_EQ(check(spec, log, "--strict").status, 2) << spec;
  }
  EXPECT_EQ(check("process p where commit process q where stray rule r: commit -> once@p .ready", log).err,
            "");
}

TEST_F(Check, RefusesToPassWhatItDidNotSee) {
  for (const auto& [spec, log, cause] :
       {std::tuple("rule r: a", "\n", "no event"),
        std::tuple("family f rule r: true", "{\"g\":1}\n", "no event lies on any lifeline"),
        std::tuple("family f", "{\"f\":1}\n", "nothing to check")}) {
    const Outcome outcome = check(spec, log);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(contains(outcome.err, cause)) << outcome.err;
  }
}

TEST_F(Check, ACutOffLogKeepsItsVerdictsAndFails) {
  const Outcome outcome = check("rule r: a", "{\"action\":\"a\"}\n{\"action\":\"b\"}\n{\"acti", "--json");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.out, R"("events":2,"rules":{"r":1},"finals":{},"complete":false)"))
      << outcome.out;
  EXPECT_TRUE(contains(outcome.err, "l.jsonl:3"));
}

TEST_F(Check, AStreamReportsAtOnceAndCtrlCGivesTheSummary) {
  const Outcome outcome = live("", "kill -INT $!");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.out, "f  fails so far\n2 events, then interrupted: 1 of 1 violated"))
      << outcome.out;
}

TEST_F(Check, FailFastStopsAtTheFirstEvenOnAnOpenStream) {
  EXPECT_EQ(live("--fail-fast", "").status, 1);
  EXPECT_TRUE(contains(check("rule r: a", "{\"action\":\"a\"}\n" + events("{}", 9), "--fail-fast --json").out,
                       R"("events":2,"rules":{"r":1})"));
}

TEST_F(Check, AClosedPipeAndAFullDiskEndCleanly) {
  const Outcome closed = check("rule r: a", events("{}", 50'000), "--json | head -1; exit ${PIPESTATUS[0]}");
  EXPECT_EQ(closed.status, 1);
  EXPECT_EQ(closed.err, "");
  const Outcome full = scratch.run("hearsay check s.pdl l.jsonl >/dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_TRUE(contains(full.err, "No space left"));
}

TEST_F(Check, AnOutputFileIsWholeOrUntouched) {
  scratch.write("out.txt", "old");
  EXPECT_EQ(
      check("rule r: a", events(R"({"action":"b"})", 5'000) + "nonsense\n{}\n", "--json -o out.txt").status,
      2);
  scratch.write("l.jsonl", events(R"({"action":"b"})", 5'000));
  EXPECT_EQ(scratch.run("ulimit -f 8; hearsay label s.pdl l.jsonl -o out.txt").status, 2);
  EXPECT_EQ(scratch.run("cat out.txt; ls").out, "oldl.jsonl\nout.txt\ns.pdl\n");
  EXPECT_EQ(scratch.run("hearsay check s.pdl l.jsonl -o l.jsonl").status, 2);
  EXPECT_EQ(scratch.run("hearsay check s.pdl l.jsonl -o out.txt; tail -1 out.txt").out,
            "5,000 events: 1 of 1 violated\n");
}

TEST_F(Check, ReadsSpecsAsWindowsSavesThem) {
  scratch.write("l.word", "café\n");
  scratch.write("s.pdl", "# é\r\nrule r: \"café\"\r\n");
  for (const std::string encoding : {"UTF-16", "UTF-16LE", "WINDOWS-1252"}) {
    EXPECT_EQ(
        scratch.run("iconv -f UTF-8 -t " + encoding + " s.pdl >t.pdl; hearsay check t.pdl l.word --strict")
            .status,
        0)
        << encoding;
  }
}

TEST_F(Check, MisspeltCommandsAndFlagsGetSuggestions) {
  EXPECT_TRUE(contains(scratch.run("hearsay chekc").err, "did you mean `check`?"));
  EXPECT_TRUE(contains(check("rule r: a", "", "--jsno").err, "did you mean `--json`?"));
  EXPECT_EQ(check("rule r: a", "{}\n", "--threads -1").status, 2);
}

TEST_F(Check, LabelGivesEveryLetAndRule) {
  check("let seen = once a\nrule r: b -> seen", "{\"action\":\"b\"}\n{\"action\":\"a\"}\n");
  const Outcome outcome = scratch.run("hearsay label s.pdl l.jsonl");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out,
            R"({"file":"l.jsonl","line":1,"event":1,"action":"b","lets":{"seen":false},"rules":{"r":false}}
{"file":"l.jsonl","line":2,"event":2,"action":"a","lets":{"seen":true},"rules":{"r":true}}
)");
}

}  // namespace
}  // namespace hearsay::testing
