#include <gtest/gtest.h>

#include <random>

#include "base/text.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

TEST(Logfmt, ReadsPlainQuotedAndBareKeys) {
  const Reading reading = Probe()
                              .ids("job")
                              .test(TestKind::truth, "slow")
                              .ids("http.path")
                              .read("app.log",
                                    "level=info msg=begin job=1 http.path=/a?b=c\r\n\n"
                                    "msg=\"cache \\\"x\\\" job=9\"\tjob=2 slow  \n"
                                    "job= slow=false msg=\"\\u00e9\\x41\\tC:\\dir\"",
                                    {.action_field = "msg"});
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.actions(), "begin cache \"x\" job=9 éA\tC:\\dir");
  EXPECT_EQ(reading.ids, (Strings{"1 2 -", "- - -", "/a?b=c - -"}));
  EXPECT_EQ(reading.tests[0], "010");
  EXPECT_EQ(reading.lines(), "1 3 4");
  EXPECT_EQ(reading.fields[1], (FieldTexts{{"msg", "cache \"x\" job=9"}, {"job", "2"}, {"slow", "true"}}));
}

TEST(Logfmt, RefusesOrSkipsOtherLines) {
  for (const std::string bad : {"panic: no memory", "a=\"open", "a=\"x\"y", "=1", "a=1 \"b\"", "a=\"x\\"}) {
    const std::string text = "k=1\n" + bad + "\nk=2\n";
    EXPECT_TRUE(mentions(Probe().read("app.log", text).error, {"app.log:2", "--skip-bad-lines"})) << bad;
    const Reading skipped = Probe().ids("k").ids("a").read("app.log", text, {.skip_bad_lines = true});
    EXPECT_EQ(skipped.ids, (Strings{"1 2", "- -"})) << bad;
    EXPECT_TRUE(mentions(skipped.warnings(), {"app.log:2", "1 line"})) << bad;
  }
  EXPECT_TRUE(Probe().read("app.log", "k=1\nk=2 msg=\"cu").observations.cut_off);
}

TEST(Logfmt, RefusesAKeyThatItReadsWithTwoValues) {
  EXPECT_EQ(Probe().ids("k").read("app.log", "k=1 k=1 x=1 x=2\n").ids[0], "1");
  EXPECT_TRUE(mentions(Probe().ids("k").read("app.log", "k=1 k=2\n").error, {"app.log:1", "twice"}));
}

TEST(Logfmt, ReadsBackRandomValues) {
  std::mt19937 random(1);
  std::string text;
  std::string expected;
  for (int line = 0; line < 500; ++line) {
    std::string value = "v";
    for (std::size_t size = random() % 40; size != 0; --size)
      value += "ab= \"\\\n"[random() % (line % 2 == 0 ? 3 : 7)];
    text += "a" + std::string(random() % 30, 'x') + "=" + json_string(value) +
            " k=" + (line % 2 == 0 ? value : json_string(value)) + (random() % 2 == 0 ? " z\n" : "\n");
    expected += (line == 0 ? "" : " ") + value;
  }
  EXPECT_EQ(Probe().ids("k").read("app.log", text, {.limits = {.line_bytes = 300}}).ids[0], expected);
}

}  // namespace
}  // namespace hearsay::log
