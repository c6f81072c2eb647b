// `check --explain` on rules about values, time and the future.
#include <gtest/gtest.h>

#include <string>

#include "support/process.h"

namespace hearsay::explain {
namespace {

using testing::contains;

class ExplainData : public ::testing::Test {
 protected:
  /// The log is in logfmt. Returns the lines of the explanations, less the indent that they all have.
  std::string explained(const std::string& spec, const std::string& log,
                        const std::string& command = "hearsay check --explain s.pdl l.logfmt") {
    scratch.write("s.pdl", spec);
    scratch.write("l.logfmt", log);
    const testing::Outcome outcome = scratch.run(command + " | sed -n '/^    action=/d; s/^    //p'");
    return outcome.out.empty() ? outcome.err : outcome.out;
  }

  void expect_line(const std::string& spec, const std::string& log, const std::string& line) {
    const std::string text = explained(spec, log);
    EXPECT_TRUE(contains(text, line)) << text;
  }

  const std::string hosts = "family host\nchannel msg from .send to .recv\n";
  testing::Scratch scratch;
};

TEST_F(ExplainData, GivesAnAggregatesValueAndWhatWentIntoIt) {
  EXPECT_EQ(explained("rule r: lead -> distinct(.voter, earlier (vote & same(.term))) >= 2",
                      "action=vote voter=b term=1\naction=vote voter=a term=2\naction=vote voter=a term=2\n"
                      "action=lead term=2\n"),
            R"(false: lead -> distinct(.voter, earlier (vote & same(.term))) >= 2
  true: lead
  false: distinct(.voter, earlier (vote & same(.term))) >= 2
    `distinct(.voter, earlier (vote & same(.term)))` is 1
      from l.logfmt:3 (vote)
        `.voter` is a
)");
}

TEST_F(ExplainData, GivesTheValuesOfTerms) {
  expect_line("rule r: .a + .b == .c", "action=x a=0.1 b=0.2\n",
              "`.a` is 0.1; `.b` is 0.2; `.c` has no value; `.a + .b` is 0.3");
  expect_line("rule r: get -> .v == last(.v, earlier put)",
              "action=put v=old\naction=put v=new\naction=get v=old\n",
              "`last(.v, earlier put)` is new\n      from l.logfmt:2 (put)");
  expect_line("rule r: count(anywhere (a & same(.k))) <= 1", "action=a k=1\naction=a k=2\naction=a k=1\n",
              "`count(anywhere (a & same(.k)))` is 2\n    from this event\n    from l.logfmt:3 (a)");
}

TEST_F(ExplainData, CitesAWitnessWithTheComparedValues) {
  expect_line("rule r: !earlier (.term > this.term)", "action=a term=5\naction=a term=3\n",
              "`.term > this.term` holds at l.logfmt:1 (a)\n    `.term` is 5; `this.term` is 3\n");
  expect_line("rule r: a -> earlier a", "action=a\n", "`a` holds at no earlier event of the log");
  expect_line("rule r: !earlier a", "action=a\naction=a\n", "on the log, `a` holds at l.logfmt:1 (a)");
}

TEST_F(ExplainData, SaysWhyTheNearestCandidateMisses) {
  const std::string fresh = hosts + "rule r: serve -> before (write & same(.key))";
  expect_line(fresh, "action=write host=a key=y\naction=serve host=a key=x\n",
              "has another key: l.logfmt:1 (write)\n      `.key` is y; `this.key` is x\n");
  expect_line(fresh, "action=write host=a key=y\naction=serve host=a key=x\naction=write host=b key=x\n",
              "the nearest miss is concurrent: l.logfmt:3 (write)");
  expect_line("time .t in ms\nrule r: use -> once within 5s login", "action=login t=0\naction=use t=5250\n",
              "the nearest miss is too old by 250ms: l.logfmt:1 (login)");
  expect_line("rule r: use -> !close since (open & same(.f))",
              "action=open f=1\naction=close\naction=use f=1\n",
              "the nearest miss comes before that: l.logfmt:1 (open)");
}

TEST_F(ExplainData, PrefersAConnectedEventWhereAPlainBeforeFails) {
  expect_line(
      hosts + "rule r: pay -> before auth",
      "action=auth host=other\naction=fork host=a send=1\naction=pay host=a\naction=auth host=b recv=1\n",
      "the nearest miss is concurrent: l.logfmt:4 (auth)");
}

TEST_F(ExplainData, ShowsBothEndsOfARace) {
  const std::string text = explained("family host\nrule r: w -> !concurrent (w & same(.var))",
                                     "action=w host=a var=x\naction=w host=b var=y\naction=w host=b var=x\n");
  EXPECT_TRUE(contains(text, "at a concurrent event: l.logfmt:3 (w)\n      `.var` is x at both")) << text;
  EXPECT_TRUE(contains(text, "at a concurrent event: l.logfmt:1 (w)")) << text;
}

TEST_F(ExplainData, CitesALaterAccessBeyondTheWindow) {
  std::string log = "action=w host=a\n";
  for (int k = 0; k < 20; ++k) log += "action=tick host=b\n";
  const std::string text = explained("family host\nrule r: w -> !concurrent w", log + "action=w host=b\n",
                                     "hearsay check --explain --window 8 s.pdl l.logfmt");
  EXPECT_TRUE(contains(text, "the check found a witness at l.logfmt:22 (w)")) << text;
}

TEST_F(ExplainData, SaysWhatBecameOfAReply) {
  const std::string answered =
      hosts + "time .t in ms\nrule r: ask -> after within 200ms (reply & .to == this.id)";
  const std::string ask = "action=ask host=a id=1 t=0\n";
  expect_line(answered, ask + "action=reply host=a to=1 t=1500\n", "is too late by 1.3s: l.logfmt:2 (reply)");
  expect_line(answered, ask + "action=reply host=b to=1 t=9\naction=tick host=b t=900\n",
              "is concurrent: l.logfmt:2");
  expect_line(answered, ask + "action=reply host=a to=2 t=900\n", "has another key: l.logfmt:2 (reply)");
  expect_line("family f until close\nrule r: open -> eventually@f sync",
              "action=open f=1\naction=close f=1\n", "f 1 ends at l.logfmt:2 (close)");
  expect_line("rule r: open -> later sync", "action=open\n",
              "no later event of the log, up to the end of the log");
}

TEST_F(ExplainData, BlamesOnlyTheOutwardPartThatFails) {
  const std::string text = explained("rule r: a -> eventually b & eventually c", "action=a\naction=b\n");
  EXPECT_TRUE(contains(text, "    false: eventually c\n")) << text;
  EXPECT_FALSE(contains(text, "    false: eventually b\n")) << text;
}

TEST_F(ExplainData, NeverComputesAValueThatTheRuleDidNotNeed) {
  expect_line("family f\nrule r: one -> count(earlier@f true) > 5", "action=many f=[1,2]\naction=one f=1\n",
              "false: count(earlier@f true) > 5");
  expect_line("rule r: small -> .n * .n > 5", "action=large n=9000000000000000000\naction=small n=2\n",
              "`.n * .n` is 4");
}

TEST_F(ExplainData, SaysWhenALateViolationsEventHasLeftTheWindow) {
  const std::string spec = "rule r: ask -> eventually within 2 reply";
  const std::string log = "action=ask time=0\naction=x time=1\naction=x time=2\naction=reply time=7\n";
  const std::string piped = "cat l.logfmt | hearsay check --explain --format logfmt s.pdl";
  EXPECT_TRUE(contains(explained(spec, log, piped), "the nearest miss is too late by 5"));
  EXPECT_EQ(explained(spec, log, piped + " --window 2"),
            "false: ask -> eventually within 2 reply\n"
            "  what decides this lies outside the window of 2 events; raise --window\n");
}

TEST_F(ExplainData, ClaimsNothingAboutTheRestOfACutOffLog) {
  scratch.write("s.pdl", "rule r: a -> before b");
  scratch.write("l.jsonl", "{\"action\":\"a\"}\n{\"action\":\"b");
  const testing::Outcome outcome = scratch.run("hearsay check --explain s.pdl l.jsonl");
  EXPECT_TRUE(contains(outcome.out, "`b` holds at no event read so far")) << outcome.out;
}

TEST_F(ExplainData, PutsTheFaultAndTheValuesInTheJson) {
  scratch.write("s.pdl", "rule r: use -> once within 5 login");
  scratch.write("l.logfmt", "action=login time=0\naction=use time=8\n");
  const std::string json = scratch.run("hearsay check --explain --json s.pdl l.logfmt").out;
  EXPECT_TRUE(contains(json, R"("action":"login"},"fault":"too_far","excess":"3"})")) << json;
  EXPECT_TRUE(contains(json, R"("terms":[{"term":".time","value":"0"},{"term":"this.time","value":"8"}])"));
}

}  // namespace
}  // namespace hearsay::explain
