// Rules about values, time and the future, as the command line runs them: pipes, early ends, warnings and
// limits. That their verdicts are right is tested in tests/run/.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "support/process.h"

namespace hearsay::testing {
namespace {

constexpr const char* answered = "rule answered: ask -> after within 10 (tell & same(.id))\n";

class DataRules : public ::testing::Test {
 protected:
  /// The rows are CSV, of an action, a time, an id and a host.
  Outcome check(const std::string& spec, const std::string& rows, const std::string& flags = "",
                const std::string& command = "check") {
    scratch.write("s.pdl", spec);
    scratch.write("l.csv", "action,time,id,host\n" + rows);
    return scratch.run(fmt::format("hearsay {} s.pdl l.csv {}", command, flags));
  }
  Outcome piped(const std::string& flags = "") {
    return scratch.run("cat l.csv | hearsay check s.pdl --format csv " + flags);
  }

  /// Sends the rows through a pipe that stays open, and runs `then` once a violation has been printed.
  Outcome live(const std::string& spec, const std::string& rows, const std::string& flags,
               const std::string& then) {
    check(spec, rows);
    return scratch.run(
        "set -m; rm -f in out; mkfifo in; hearsay check s.pdl --format csv " + flags +
        " <in >out & exec 3>in; cat l.csv >&3\n"
        "for i in $(seq 600); do [ -s out ] && break; sleep 0.05; done\n[ -s out ] || exit 9\n" +
        then + "\nwait $!; status=$?; cat out; exit $status");
  }

  Scratch scratch;
};

std::string numbered_rows(const std::string& pattern, std::size_t count) {
  std::string rows;
  for (std::size_t n = 0; n < count; ++n) rows += fmt::format(fmt::runtime(pattern), n);
  return rows;
}

TEST_F(DataRules, ALateVerdictIsReportedAtItsOwnEvent) {
  const Outcome outcome = check(answered, "ask,0,a,\nask,1,b,\ntell,2,b,\nask,15,c,\n");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out,
            "l.csv:2: event 1 violates answered\n    ask,0,a,\n\nanswered  violated at 1 event, undecided at "
            "1 event\n4 events: 1 of 1 violated, 1 undecided\n");
  EXPECT_TRUE(
      contains(piped("--json").out, R"("rules":{"answered":1},"finals":{},"undecided":{"answered":1}})"));
  EXPECT_EQ(scratch.run("hearsay check s.pdl --format csv < l.csv | tail -n 4").out,
            outcome.out.substr(outcome.out.find('\n') + 1));
}

TEST_F(DataRules, AListEqualsANumberIfSomeElementDoes) {
  const std::string rows = "a,1,\"[2, \"\"x\"\"]\",h\nb,1,7,h\n";
  for (const char* spec :
       {"rule r: a -> .id == .time + 1 & .id != .time + 2", "rule r: b -> earlier (.id == this.time + 1)",
        "field hit = true where .id == .time + 1 & .id != .time + 2\nrule r: a -> .hit"}) {
    EXPECT_EQ(check(spec, rows, "--strict").status, 0) << spec;
  }
  EXPECT_EQ(check("rule r: a -> .id != .time + 1", rows).status, 1);
}

TEST_F(DataRules, TermsReadTheDecimalCommasOfACsvFile) {
  scratch.write("s.pdl",
                "field twice = 2 * .fee\nrule r: b -> sum(.amount, earlier a) == 1250.6 & .twice == 0.2\n");
  scratch.write("l.csv", "action;amount;fee\na;1.250,5;0\na;0,1;0\nb;;0,1\n");
  EXPECT_EQ(scratch.run("hearsay check s.pdl l.csv --strict").status, 0);
  scratch.write("l.csv", "action;amount;fee\na;0,6;0\na;1.250;0\nb;;0,1\n");
  EXPECT_TRUE(contains(scratch.run("hearsay check s.pdl l.csv").err,
                       "l.csv:3: error: the number '1.250' is ambiguous"));
}

TEST_F(DataRules, TheLastOfAComputedTermComparesAsAnId) {
  EXPECT_EQ(check("rule r: last(.time + 1, once a) == .id", "a,1,2,h\n").status, 0);
  EXPECT_EQ(check("rule r: last(.time + 1, once a) != .id", "a,1,02,h\na,1,x,h\n").status, 0);
}

TEST_F(DataRules, UndecidedIsNoViolationAndLabelsAsNull) {
  const std::string rows = "ask,0,a,\ntell,1,a,\nask,2,b,\n";
  EXPECT_EQ(check(answered, rows).status, 0);
  const std::string spec = std::string(answered) + "let told = later tell\n";
  const std::string labels = check(spec, rows, "| cut -d'{' -f3-", "label").out;
  EXPECT_EQ(labels, R"("told":true},"rules":{"answered":true}}
"told":false},"rules":{"answered":true}}
"told":false},"rules":{"answered":null}}
)");
  EXPECT_EQ(scratch.run("cat l.csv | hearsay label s.pdl --format csv | cut -d'{' -f3-").out, labels);
}

TEST_F(DataRules, TheOrderOfViolationsDependsOnNeitherThreadsNorChunks) {
  const std::string spec = std::string(answered) +
                           "rule fresh: ask -> !earlier (ask & same(.host))\nrule alone: tell -> !anywhere "
                           "(tell & .id != this.id)\n";
  const std::string rows = numbered_rows("ask,{0},a-rather-long-id-{0},{0}\nwait,{0},,\n", 9'000) +
                           "ask,9000,x,7\ntell,9000,x,\ntell,9001,y,\n";
  const std::string expected = check(spec, rows, "--json --threads 1").out;
  EXPECT_TRUE(contains(expected, R"("rules":{"answered":8991,"fresh":1,"alone":2})"))
      << expected.substr(expected.rfind("{\"type"));
  EXPECT_TRUE(check(spec, rows, "--json --threads 4 --engine step").out == expected);
  EXPECT_TRUE(scratch.run("dd if=l.csv bs=997 status=none | hearsay check s.pdl --format csv --json").out ==
              piped("--json").out);
}

TEST_F(DataRules, APipeShowsAMissedDeadlineAndASecondLeaderAtOnce) {
  const Outcome deadline = live(answered, "ask,0,a,\ntick,11,,\n", "", "echo tell,12,a, >&3; exec 3>&-");
  EXPECT_EQ(deadline.status, 1);
  EXPECT_TRUE(contains(deadline.out, ":2: event 1 violates answered\n    ask,0,a,\n")) << deadline.out;
  EXPECT_EQ(live(std::string("ignore tick\n") + answered, "ask,0,a,\ntick,11,,\n", "--fail-fast", "").status,
            1);
  for (const char* rule : {"!anywhere (lead & same(.id) & .host != this.host)",
                           "count(anywhere (lead & same(.id))) <= 1", "!concurrent (lead & same(.id))"}) {
    const Outcome leaders = live(fmt::format("family host\nrule one: lead -> {}\n", rule),
                                 "lead,0,7,a\nlead,0,7,b\n", "", "exec 3>&-");
    EXPECT_TRUE(contains(leaders.out, "one  violated at 2 events")) << rule << leaders.out;
  }
}

TEST_F(DataRules, LatenessWaitsForALineThatLags) {
  EXPECT_EQ(check(answered, "ask,0,a,\ntick,12,,\ntell,9,a,\n").status, 0);
  const Outcome rash = piped();
  EXPECT_EQ(rash.status, 1);
  EXPECT_TRUE(contains(rash.err, ":4: warning") && contains(rash.err, "--lateness")) << rash.err;
  EXPECT_EQ(piped("--lateness 2").status, 0);
  EXPECT_TRUE(contains(piped("--lateness 2s").err, "has a unit"));
  EXPECT_TRUE(contains(piped("--lateness soon").err, "no length of time"));
}

TEST_F(DataRules, APipeThatRunsAheadFailsNoDeadlineOfAnother) {
  check(std::string("family host\n") + answered, "ask,0,a,x\ntell,1,a,x\ntick,500,,x\n");
  scratch.write("m.csv", "action,time,id,host\nask,0,b,y\ntell,1,b,y\n");
  const Outcome outcome = scratch.run("hearsay check s.pdl --format csv <(cat l.csv) <(cat m.csv)");
  EXPECT_EQ(outcome.status, 0) << outcome.out;
}

TEST_F(DataRules, ARunThatEndsEarlyCallsNothingOpenViolated) {
  const std::string spec = "rule closed: open -> eventually shut\nrule good: !bad\n";
  const Outcome interrupted = live(spec, "open,0,,\nbad,1,,\n", "", "kill -INT $!");
  EXPECT_TRUE(contains(interrupted.out, "closed  holds so far, undecided at 1 event")) << interrupted.out;
  const Outcome stopped = check(spec, "open,0,,\nbad,1,,\nbad,2,,\n", "--fail-fast --json");
  EXPECT_TRUE(contains(stopped.out, R"("events":2,"rules":{"closed":0,"good":1})")) << stopped.out;
  EXPECT_TRUE(contains(piped("--fail-fast --json").out, R"("events":2,"rules":{"closed":0,"good":1})"));

  scratch.write("cut.jsonl", "{\"action\":\"open\"}\n{\"action\":\"sh");
  const Outcome cut = scratch.run("hearsay check s.pdl cut.jsonl --json");
  EXPECT_EQ(cut.status, 2);
  EXPECT_TRUE(contains(
      cut.out, R"("rules":{"closed":0,"good":0},"finals":{},"undecided":{"closed":1},"complete":false)"))
      << cut.out;

  scratch.write("bad.jsonl", "{\"action\":\"open\"}\n{\"action\":\"bad\"}\n{oops}\n{}\n");
  const Outcome bad = scratch.run("hearsay check s.pdl bad.jsonl");
  EXPECT_EQ(bad.status, 2);
  EXPECT_EQ(bad.out, "bad.jsonl:2: event 2 violates good\n    {\"action\":\"bad\"}\n");
}

TEST_F(DataRules, FailFastStopsAtTheEventOfALateViolation) {
  const Outcome outcome =
      check("rule r: a -> next b\n", "a,,,\nb,,,\na,,,\nc,,,\na,,,\nc,,,\n", "--fail-fast --json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.out, R"("line":4,"event":3)") && contains(outcome.out, R"("rules":{"r":1})"))
      << outcome.out;
  EXPECT_TRUE(contains(piped("--fail-fast --json").out, R"("events":4,"rules":{"r":1})"));
}

TEST_F(DataRules, EachFileIsATraceWithItsOwnTotals) {
  scratch.write("m.csv", "action,time,id,host\ntell,1,a,\ntick,90,,\n");
  const Outcome outcome = check("rule r: ask -> eventually tell\n", "ask,0,a,\n", "m.csv --each --show 0");
  EXPECT_EQ(outcome.out,
            "l.csv  1 event: r violated at 1\nm.csv  2 events: all hold\n\nr  violated at 1 event\n3 events: "
            "1 of 1 violated\n");
  EXPECT_TRUE(contains(
      check(answered, "ask,0,a,\n", "m.csv --each --json").out,
      R"("files":[{"file":"l.csv","events":1,"rules":{"answered":0},"finals":{},"undecided":{"answered":1}},)"));
}

TEST_F(DataRules, LimitsNameTheRuleAndAWayOut) {
  const std::string asks = numbered_rows("ask,{0},{0},\n", 20);
  const Outcome entries = check("rule fresh: !earlier same(.id)\n", asks, "--max-entries 10");
  EXPECT_EQ(entries.status, 2);
  EXPECT_TRUE(contains(entries.err, "l.csv:12") && contains(entries.err, "`fresh`") &&
              contains(entries.err, "`until`"))
      << entries.err;
  EXPECT_TRUE(contains(check(answered, asks, "--max-pending 10").err, "--max-pending"));
  EXPECT_TRUE(contains(piped("--max-waiting 5").err, "--max-waiting"));
  EXPECT_TRUE(contains(check("rule r: .time * .time * .time > 0\n", "a,1e10,,\n").err,
                       "l.csv:2: error: a number is too large"));
  const std::string lists = "a,,1,\na,,2,\na,,3,\nb,,\"[1,2]\",\n";
  EXPECT_EQ(check("rule r: b -> earlier (.id != this.id)\n", lists).status, 0);
  EXPECT_TRUE(contains(check("rule r: b -> earlier (.id != this.id)\n", lists, "--max-alternatives 2").err,
                       "--max-alternatives"));
}

// Each limit is far below the number of requests, so these pass only if what is done with is freed.
TEST_F(DataRules, WhatIsSettledOrTooOldIsForgotten) {
  const std::string rows = numbered_rows("ask,{0},{0},\ntell,{0},{0},\n", 6'000);
  for (const char* rule : {"ask -> after within 5 (tell & same(.id))",
                           "ask -> later (tell & same(.id)) | later (fail & same(.id))",
                           "count(once within 5 same(.id)) <= 2"}) {
    EXPECT_EQ(check(fmt::format("rule r: {}\n", rule), rows, "--max-entries 2000 --max-pending 2000").status,
              0)
        << rule;
  }
  for (const char* rule : {"ask -> after tell", "count(once true) <= 2"}) {
    EXPECT_EQ(check(fmt::format("family id until tell\nrule r: {}\n", rule), rows,
                    "--max-entries 10 --max-pending 10")
                  .status,
              0)
        << rule;
  }
}

TEST_F(DataRules, WarnsOfARuleThatCheckedNothing) {
  const std::string rows = "pay,1,a,x\npay,2,b,x\nok,3,b,y\n";
  const auto warning = [&](const std::string& spec) { return check(spec, rows, "--strict").err; };
  EXPECT_TRUE(contains(warning("let seen = once same(.id)\nrule r: pay -> seen\n"), "its own witness"));
  EXPECT_TRUE(contains(warning("rule r: pay -> eventually (pay & same(.id))\n"), "`later` does not"));
  EXPECT_EQ(warning("rule r: once (pay & same(.id))\n"), "");
  EXPECT_TRUE(contains(warning("rule r: sum(.id, once pay) >= 0\n"), "l.csv:2: error: `.id` holds 'a'"));
  EXPECT_EQ(warning("rule r: ok -> last(.id, once pay) == .id\n"), "");
  EXPECT_TRUE(
      contains(warning("action late from .host /xx y/\nrule r: !late | pay | ok\n"), "matches no record"));
}

TEST_F(DataRules, StrictDoesNotCountAdvice) {
  const std::string rows = "lead,1,a,x\nlead,2,b,y\nwrite,3,c,y\n";
  const Outcome concurrent = check("family host\nrule one: lead -> !before lead\n", rows, "--strict");
  EXPECT_EQ(concurrent.status, 0);
  EXPECT_TRUE(contains(concurrent.err, "cannot see concurrent events") &&
              contains(concurrent.err, "anywhere"))
      << concurrent.err;
  EXPECT_EQ(check("rule one: write -> !before write\n", rows, "--strict").err, "");
  EXPECT_EQ(check("rule r: write | pwrite64 -> once has(.id)\n", rows, "--strict").status, 0);
  EXPECT_EQ(check("rule r: write | leed -> once has(.id)\n", rows, "--strict").status, 2);
  EXPECT_EQ(check("rule r: write | pwrite64 -> !once pwrite64\n", rows, "--strict").status, 2);
}

TEST_F(DataRules, FiniteToolsNameTheLineThatIsNot) {
  scratch.write(
      "s.pdl",
      "process p\naction a, b at p\nrule fine: b -> earlier a\nrule r: count(once a) >= count(once b)\n");
  for (const char* command : {"prove", "localize", "synth", "compile --emit c", "compile --krohn-rhodes"}) {
    const Outcome outcome = scratch.run(fmt::format("hearsay {} s.pdl", command));
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_TRUE(contains(outcome.err, "s.pdl:4:") && contains(outcome.err, "finite")) << outcome.err;
  }
}

TEST_F(DataRules, JunitHasACaseForEachRuleAndFinal) {
  const std::string read = R"py( >/dev/null; python3 -c '
import xml.etree.ElementTree as tree
for case in tree.parse("r.xml").iter("testcase"):
    print(case.get("name"), *[child.tag + ": " + (child.text or "") for child in case])')py";
  const Outcome outcome = check("rule good: !bad\nrule ok: true\nfinal f: end good\n", "bad,1,<&\x01]]>,\n",
                                "--junit r.xml" + read);
  EXPECT_EQ(outcome.out.substr(0, outcome.out.find("\n    false")),
            "good failure: l.csv:2: event 1 violates good\n    bad,1,<&\\x01]]>,")
      << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "false: !bad") &&
              contains(outcome.out, "\nok\nf failure: the trace violates f\n"))
      << outcome.out;
  const Outcome refused = check("rule r: once within 5 a\n", "a,,,\n", "--junit r.xml" + read);
  EXPECT_TRUE(contains(refused.out, "r skipped: \nreading the log error: l.csv:2")) << refused.out;
  EXPECT_TRUE(contains(check("rule r: a\n", "a,,,\n", "--junit l.csv").err, "would replace this input"));
}

}  // namespace
}  // namespace hearsay::testing
