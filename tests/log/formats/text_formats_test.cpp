#include <gtest/gtest.h>

#include "log/reading.h"

namespace hearsay::log {
namespace {

TEST(Std, GivesEachOperationItsFields) {
  const Reading reading = Probe().ids("by").ids("thread").ids("lock").ids("var").ids("loc").read(
      "run.std",
      "T9|acq(9)|51\r\nT1|fork(9)|2\nT1|join(T9)|3\n\nT1|w(4294967297)|4\nT1|r(1)|5\nT1|begin|6\nT1|end()|"
      "7\n");
  EXPECT_EQ(reading.actions(), "acq fork join w r begin end");
  EXPECT_EQ(reading.ids, (Strings{"T9 T1 T1 T1 T1 T1 T1", "T9 T1+T9 T1+T9 T1 T1 T1 T1", "9 - - - - - -",
                                  "- - - 4294967297 1 - -", "51 2 3 4 5 6 7"}));
  EXPECT_EQ(reading.fields[1],
            (FieldTexts{{"action", "fork"}, {"by", "T1"}, {"thread", R"(["T1","T9"])"}, {"loc", "2"}}));
}

TEST(Std, RefusesOtherLines) {
  for (const std::string bad : {"hello", "T1|acq|3", "T1|acq(9|3", "|r(1)|3"}) {
    EXPECT_TRUE(mentions(Probe().read("run.std", "T1|r(1)|1\n" + bad + "\n").error, {"run.std:2", bad}));
  }
  EXPECT_TRUE(Probe().read("run.std", "T1|r(1)|1\nT1|ac").observations.cut_off);
}

TEST(Text, MakesAnEventOfEachMatch) {
  const Reading reading =
      Probe().action("get").ids("key").read("app.log", "put(a) get(b)\r\nnoise\n\nget() then\n",
                                            {.patterns = {R"((?<action>(put|get))\((?P<key>\w*)\))"}});
  EXPECT_EQ(reading.tests[0], "011");
  EXPECT_EQ(reading.ids[0], "a b -");
  EXPECT_EQ(reading.lines(), "1 1 4");
  EXPECT_EQ(reading.fields[1], (FieldTexts{{"action", "get"}, {"key", "b"}}));
  EXPECT_TRUE(mentions(reading.warnings(), {"app.log:2", "1 line "}));
}

TEST(Text, SpansLinesOnlyWhereThePatternSaysSo) {
  const std::string text = "a\r\n1\r\n--\r\nb\r\n2\r\n";
  const Reading reading = Probe().ids("n").read(
      "app.log", text, {.patterns = {R"(^(?<action>\w)\n(?<n>\d)$)"}, .delimiter = "^--$"});
  EXPECT_EQ(reading.ids[0], "1 2");
  EXPECT_EQ(reading.execution_ends, std::vector<std::size_t>{1});
  EXPECT_EQ(Probe().read("app.log", text, {.patterns = {R"((?<action>[^\n ]*))"}}).actions(), "a 1 -- b 2");
}

TEST(Text, RefusesUselessPatterns) {
  const auto error = [](const std::string& pattern) {
    return Probe().read("app.log", "a\n", {.format = "text", .patterns = {pattern}}).error;
  };
  EXPECT_TRUE(mentions(Probe().read("app.log", "a\n", {.format = "text"}).error, {"needs --pattern"}));
  EXPECT_TRUE(mentions(error("(a)"), {"no named group"}));
  EXPECT_TRUE(mentions(error("(?<action>a"), {"not valid"}));
  EXPECT_TRUE(mentions(error("(?<=x)(?<action>a)"), {"look-around"}));
  EXPECT_TRUE(mentions(error("(?<action>b)"), {"app.log:1", "matches nothing"}));
}

TEST(Guessing, GoesByNameAndThenByContent) {
  const std::vector<std::pair<std::string, std::string>> logs = {
      {"A.WORD.2.gz", "go"},
      {"log", "\n {\"action\":\"go\",\"events\":[{}]}\n"},
      {"log", "[\n{\"action\":\"go\"}]"},
      {"log", "T1|go(1)|2\n"},
      {"log", "id;action\n1;go\n"},
      {"log", "Title\n\nid,action\n1,go\n"},
      {"log", "at=1 action=go data={\"a\":1}\n"},
      {"log", "web {\"id\":1,\"action\":\"go\"}\n"},
      {"log", "starting\nh {\"h\":1}\ngo\n"},
      {"log", R"({"eventTypes": [], "events": [{"type": "go", "time": "2024-01-01"}]})"}};
  for (const auto& [name, text] : logs) EXPECT_EQ(Probe().read(name, text).actions(), "go") << text;
  EXPECT_TRUE(mentions(Probe().read("log", "[INFO] started\n").error, {"cannot tell", "--format"}));
  EXPECT_TRUE(mentions(Probe().read("log", "", {.format = "json"}).error, {"'jsonl'"}));
  EXPECT_TRUE(
      mentions(Probe().read("log.csv", "", {.delimiter = ";"}).error, {"--delimiter does not apply"}));
}

TEST(Text, ReadsALineByTheFirstPatternThatMatchesIt) {
  const Strings patterns = {R"((?<action>end) (?<k>\d)|(?<k>\d):(?<action>ok))",
                            R"((?<who>\w) (?<action>go))"};
  const std::string text = "a go, end 1 2:ok\nnoise\nb go c go\n";
  for (const std::string delimiter : {"", "^--$"}) {
    const Reading reading =
        Probe().ids("k").ids("who").read("app.log", text, {.patterns = patterns, .delimiter = delimiter});
    EXPECT_EQ(reading.actions(), "end ok go go");
    EXPECT_EQ(reading.ids, (Strings{"1 2 - -", "- - b c"}));
    EXPECT_EQ(reading.origins[1].text, "a go, end 1 2:ok");
    EXPECT_EQ(reading.fields[3], (FieldTexts{{"action", "go"}, {"who", "c"}}));
  }
}

TEST(Lines, AreChosenForASpecThatSearchesTheWholeText) {
  Probe probe;
  probe.alphabet.records.statements.push_back(
      {.kind = RecordStatement::Kind::action_from, .name = "go", .pattern = "start"});
  for (const char* text :
       {"we start\n\nwe stop\n", "a=1 start\n\nwe stop\n", "start {\"a\":\"b\"}\n\nwe stop\n"}) {
    const Reading reading = probe.read("app.log", text);
    EXPECT_EQ(reading.error, "") << text;
    EXPECT_EQ(reading.actions(), "go -") << text;
    EXPECT_EQ(reading.lines(), "1 3") << text;
  }
  EXPECT_EQ(probe.read("app.log", "a=start\naction=stop\n").actions(), "go stop");
}

}  // namespace
}  // namespace hearsay::log
