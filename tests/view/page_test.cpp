// Opens pages in headless Chromium, which must be on PATH, and runs the scenarios of driver.js on them.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <string>

#include "base/text.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"

namespace hearsay::emit {
namespace {

using testing::contains;

class View : public ::testing::Test {
 protected:
  /// "passed", or what went wrong.
  std::string browse(const std::string& arguments, const std::string& script) const {
    const testing::Outcome made = scratch.run("hearsay view " + arguments);
    if (made.status != 0) return made.err;
    const std::string page = scratch.write(
        "page.html",
        fmt::format("{}<script>{}report(() => {{ {} }});</script>", made.out,
                    testing::read_file(testing::source_dir() + "/tests/view/driver.js"), script));
    const testing::Outcome shown = scratch.run(fmt::format(
        "timeout 120 chromium --headless --disable-gpu --disable-quic --no-first-run "
        "--disable-background-networking "
        "--disable-component-update --disable-sync --user-data-dir=profile --window-size=1200,700 "
        "--enable-logging=stderr {} --dump-dom 'file://{}'",
        geteuid() == 0 ? "--no-sandbox" : "", page));
    const std::string mark = "<output>";
    const std::size_t at = shown.out.find(mark);
    if (at == std::string::npos) return "Chromium did not run the scenario:\n" + shown.err;
    return shown.out.substr(at + mark.size(), shown.out.find("</output>") - at - mark.size());
  }

  testing::Scratch scratch;
};

TEST_F(View, AnswersThePointerAndTheKeyboard) {
  const std::string markup = json_string("</script><!--<script><img src=x><b>@SCRIPT@ & '\"");
  scratch.write("s.pdl", R"(family host
    channel msg from .send to .recv
    let busy = commit | vote
    rule heard: commit -> before vote
    rule quiet: !crash
    final done: all h in host: end@h !crash)");
  scratch.write("l.jsonl", R"({"host":"a","action":"ask","send":"m1"}
    {"host":"b","action":"vote","recv":"m1","send":"m2"}
    {"host":"a","action":"commit"}
    {"host":"c","action":"crash"}
    {"host":"a","action":"hear","recv":"m2"}
    )" + fmt::format(R"({{"host":"d","action":{0},{0}:{0}}})", markup));
  std::string quoted;
  for (const char c : markup) quoted += c == '<' ? "\\x3c" : std::string(1, c);
  EXPECT_EQ(browse("s.pdl l.jsonl",
                   "for (const part of ['opening', 'clicking', 'stepping', 'finding']) scenarios[part]();"
                   "scenarios.markup(" +
                       quoted + ");"),
            "passed");
}

TEST_F(View, DrawsTheCausalOrder) {
  testing::Generator generator(5, {.objects = true, .nonlocal = true, .constants = true});
  const std::string text = generator.spec();
  const testing::Trace trace = generator.trace(60);
  scratch.write("s.pdl", text);
  scratch.write("l.jsonl", testing::to_jsonl(trace));
  const spec::Spec spec = spec::parse("s.pdl", text);
  const testing::Evaluator truth(spec, trace);
  std::string pasts;
  for (std::size_t later = 0; later < trace.size(); ++later) {
    pasts += '"';
    for (std::size_t event = 0; event < trace.size(); ++event)
      pasts += event == later || truth.strictly_before(event, later) ? '1' : '0';
    pasts += "\",";
  }
  EXPECT_EQ(browse("s.pdl l.jsonl", "scenarios.order([" + pasts + "]);"), "passed");
}

TEST_F(View, KeepsTheSurroundingsOfViolationsInALargeLog) {
  std::string words;
  for (int line = 1; line <= 30'000; ++line)
    words += line == 20'000 ? "a\n" : line == 25'000 ? "c\n" : line % 9 == 0 ? "d\n" : "b\n";
  scratch.write("w.word", words);
  scratch.write("s.pdl", "rule noisy: !d\nrule rare: c -> !once a");
  EXPECT_EQ(browse("s.pdl w.word --max-events 900", "scenarios.excerpt();"), "passed");
}

TEST_F(View, PutsBothEndsOfARaceSideBySide) {
  scratch.write("s.pdl", R"(family thread
    family use by .thread, .name
    field var = .name
    time .time in ms
    rule no_race: w -> !concurrent (w & same(.var))
    rule answered: ask -> after within 1s tick)");
  const auto event = [](const char* thread, const char* action, int time) {
    return fmt::format("thread={} action={} name=x time={}\n", thread, action, time);
  };
  std::string log = event("t1", "w", 0);
  for (int time = 1; time < 60; ++time) log += event("t2", "tick", time);
  scratch.write("l.logfmt", log + event("t2", "w", 60) + event("t2", "ask", 61));
  EXPECT_EQ(browse("s.pdl l.logfmt", "scenarios.race();"), "passed");
  EXPECT_EQ(browse("s.pdl l.logfmt --label .thread,action",
                   "expect('label', viewer.model.events[0].caption, ['t1', 'action=w']);"),
            "passed");
  EXPECT_TRUE(
      contains(scratch.run("hearsay view s.pdl l.logfmt --label thred").err, "no event has that field"));
}

TEST_F(View, NamesSpansAndGroupsThemByTrace) {
  scratch.write("s.pdl", "family span by .spans\nchannel call from .send to .recv\nrule r: start | finish");
  const auto span = [](const char* trace, const char* ids, const char* name, int start, int duration) {
    return fmt::format(R"({{"traceId":"{}",{},"name":"{}","timestamp":{},"duration":{},)"
                       R"("localEndpoint":{{"serviceName":"shop"}}}})",
                       trace, ids, name, start, duration);
  };
  scratch.write("z.json", fmt::format("[{},{},{}]", span("a1", R"("id":"01")", "order", 1001, 9000),
                                      span("b2", R"("id":"02")", "refund", 2001, 9000),
                                      span("a1", R"("id":"03","parentId":"01")", "pay", 3001, 1000)));
  EXPECT_EQ(browse("s.pdl z.json --format spans", "scenarios.spans();"), "passed");
}

TEST_F(View, ListsAShareOfTheViolationsOfManyRules) {
  std::string rules;
  for (int rule = 0; rule < 2'000; ++rule) rules += fmt::format("rule r{}: !a\n", rule);
  scratch.write("s.pdl", rules);
  std::string words;
  for (int event = 0; event < 50; ++event) words += "a\n";
  scratch.write("w.word", words);
  EXPECT_EQ(browse("s.pdl w.word", "scenarios.manyRules();"), "passed");
}

TEST_F(View, KeepsTheEndOfALargeLogThatHolds) {
  scratch.write("s.pdl", "rule r: a | b");
  scratch.write("w.word", "a a a b b");
  const testing::Outcome outcome = scratch.run("hearsay view s.pdl w.word --max-events 2");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "the page holds 2 of 5 events"));
  EXPECT_TRUE(contains(outcome.out, R"("events":[{"id":3,)"));
}

TEST_F(View, WritesNoPageForABadLog) {
  scratch.write("s.pdl", "rule r: a");
  scratch.write("l.jsonl", "{\"action\":\"a\"}\n{oops\n{}\n");
  EXPECT_EQ(scratch.run("hearsay view s.pdl l.jsonl -o page.html").status, 2);
  EXPECT_NE(scratch.run("test -e page.html").status, 0);
}

}  // namespace
}  // namespace hearsay::emit
