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
