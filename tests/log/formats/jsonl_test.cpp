#include <gtest/gtest.h>

#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

using hearsay::testing::contains;

TEST(JsonLines, GivesActionsLinesAndOrdinals) {
  const Reading reading = Probe().action("a").action("b").read(
      "log.jsonl", "{\"action\":\"a\"}\r\n\n  \n{\"x\":1}\n {\"action\": \"b\"} \n{\"action\":\"c\"}");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.tests, (Strings{"1000", "0010"}));
  EXPECT_EQ(reading.actions(), "a - b c");
  EXPECT_EQ(reading.lines(), "1 4 5 6");
  EXPECT_EQ(reading.ordinals(), "1 2 3 4");
  EXPECT_EQ(reading.origins[2].text, R"({"action": "b"})");
  EXPECT_EQ(reading.observations.actions, (Strings{"a", "b", "c"}));
  EXPECT_FALSE(reading.observations.cut_off);
}

TEST(JsonLines, PrefersANestedFieldToAFlatKey) {
  const Reading reading = Probe().ids("a.b").ids("absent").read("log.jsonl", R"({"a.b":1}
{"a":{"b":2}}
{"a.b":3,"a":{"b":4}}
{"a.b":5,"a":{"c":6}}
{"a":7})");
  EXPECT_EQ(reading.ids[0], "1 2 4 5 -");
  EXPECT_EQ(reading.observations.field_occurs, (std::vector{true, false}));
  EXPECT_EQ(reading.observations.field_names, (Strings{"a.b", "a", "a.c"}));
  EXPECT_EQ(reading.fields[3], (FieldTexts{{"a.b", "5"}, {"a.c", "6"}}));
}

TEST(JsonLines, KeepsIdsExact) {
  const Reading reading = Probe().ids("k").read("log.jsonl", R"({"k":1152921504606846976}
{"k":1152921504606846977}
{"k":340282366920938463463374607431768211455}
{"k":[7,"7",7.0,0.7e1,null,""]}
{"\u006b":"caf\u00e9\"\ud83d\ude00"}
{"k":null}
{"k":true})");
  EXPECT_EQ(reading.ids[0],
            "1152921504606846976 1152921504606846977 340282366920938463463374607431768211455 7+7+7+7 "
            "café\"😀 - true");
}

TEST(JsonLines, RefusesMalformedLinesEvenInIgnoredFields) {
  for (const std::string bad : {R"({"x":tru})",
                                R"({"x":01})",
                                R"({"x":1.})",
                                R"({"x":-})",
                                R"({"x":NaN})",
                                R"({"x":[1,]})",
                                R"({"x":[1 2]})",
                                R"({"x":"\q"})",
                                "{\"x\":\"a\tb\"}",
                                R"({"x":1,})",
                                R"({"x":{"y"}})",
                                R"({"x":})",
                                R"({"x":1}{"x":2})",
                                R"({"x":1} 2)",
                                R"({"x":1}})",
                                R"({"x":[1}})",
                                R"({"x":{})",
                                R"({"x":)",
                                R"({x:1})",
                                R"({"x":"a" "b"})",
                                "[1]",
                                "7",
                                R"({"action":"a","action":"b"})",
                                R"({"k":{"id":1}})"}) {
    const Reading reading = Probe().ids("k").read("log.jsonl", "{\"x\":1}\n" + bad + "\n{\"x\":1}\n");
    EXPECT_TRUE(contains(reading.error, "log.jsonl:2: error")) << bad << " " << reading.error;
    EXPECT_EQ(reading.lines(), "1") << bad;
  }
}

TEST(JsonLines, KeepsWhatPrecedesACutOffLastLine) {
  const std::string last = R"({"action":"é}","list":[1,{"y":2}]})";
  for (std::size_t size = 1; size < last.size(); ++size) {
    const Reading reading = Probe().read("log.jsonl", "{\"action\":\"a\"}\n" + last.substr(0, size));
    EXPECT_EQ(reading.error + reading.warnings(), "");
    EXPECT_EQ(reading.actions(), "a");
    ASSERT_TRUE(reading.observations.cut_off);
    EXPECT_EQ(reading.observations.cut_off->location().line, 2);
  }
}

TEST(JsonLines, TakesTheActionFromAnotherField) {
  const std::string log = "{\"ev\":{\"type\":\"a\"},\"action\":\"b\"}\n{\"ev.type\":404}\n";
  const Reading reading =
      Probe().action("a").action("404").read("log.jsonl", log, {.action_field = "ev.type"});
  EXPECT_EQ(reading.tests, (Strings{"10", "01"}));
  EXPECT_EQ(reading.actions(), "a 404");
}

TEST(JsonLines, StopsAtItsLimits) {
  const std::string deep = "{\"x\":" + std::string(100'000, '[') + std::string(100'000, ']') + "}\n";
  EXPECT_TRUE(contains(Probe().read("log.jsonl", deep).error, "--max-nesting"));
  const std::string log = "{\"x\":1}\n{\"x\":12}\n{\"x\":123}\n{\"x\":1}\n";
  const Reading reading = Probe().read("log.jsonl", log, {.limits = {.line_bytes = 8}});
  EXPECT_EQ(reading.lines(), "1 2");
  EXPECT_TRUE(contains(reading.error, "log.jsonl:3") && contains(reading.error, "--max-line-bytes"));
}

TEST(JsonList, ReadsLikeLines) {
  const Reading reading =
      Probe().read("log.json", "[\n {\"action\":\n\"a]\"},\n\n {\"action\":\"b\"}, {}\n]\n");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.actions(), "a] b -");
  EXPECT_EQ(reading.lines(), "2 5 5");
  EXPECT_FALSE(reading.observations.cut_off);
  EXPECT_EQ(Probe().read("log.json", "{\n \"action\": \"a\"\n}\n{\n \"action\": \"b\"\n}\n").lines(), "1 4");
}

TEST(JsonList, RefusesBadPunctuation) {
  for (const std::string bad :
       {"[{} {}]", "[{},]", "[{},,{}]", "[,{}]", "[{}]{}", "[{}][{}]", "[{},1]", "[{}}"}) {
    EXPECT_TRUE(contains(Probe().read("log.jsonl", bad).error, "log.jsonl:1")) << bad;
  }
  for (const std::string cut : {"[{}", "[{},", "[{},{\"a\":[1]"}) {
    const Reading reading = Probe().read("log.jsonl", cut);
    EXPECT_TRUE(reading.observations.cut_off) << cut;
    EXPECT_EQ(reading.ordinals(), "1");
  }
}

TEST(Words, AreActions) {
  const Reading reading = Probe().action("ab").read("trace.word", " a ab\tc\r\n\nab");
  EXPECT_EQ(reading.tests[0], "0101");
  EXPECT_EQ(reading.actions(), "a ab c ab");
  EXPECT_EQ(reading.lines(), "1 1 1 3");
}

TEST(JsonLines, KeepsHalfASurrogatePairApartFromOthers) {
  const std::string line = R"({"note":"cut \ud83d","k":["\ud83d","\ud83e\u0041"],"\udc00":1})"
                           "\n";
  const Reading reading = Probe().ids("k").read("log.jsonl", line + line);
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids[0],
            "\xED\xA0\xBD+\xED\xA0\xBE"
            "A \xED\xA0\xBD+\xED\xA0\xBE"
            "A");
}

TEST(JsonLines, GivesTheTextBeforeAnObjectAsItsPrefix) {
  const Reading reading = Probe().ids("prefix").ids("k").read("app.log", R"([pod/a] {"k":1,"x":"a"}
web-1  | {"k":2,"x":"b"}
{main} {"k":3,"x":"c"}
{"k":4,"prefix":"own"}
db | {"k":5,"prefix":"own"}
)");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids, (Strings{"[pod/a] web-1  | {main} own db |", "1 2 3 4 5"}));
  EXPECT_EQ(reading.origins[1].text, R"(web-1  | {"k":2,"x":"b"})");
  EXPECT_EQ(reading.fields[4], (FieldTexts{{"prefix", "db |"}, {"k", "5"}}));
  EXPECT_TRUE(mentions(Probe()
                           .read("a.jsonl", R"(ion":"a"}{"action":"b"})"
                                            "\n")
                           .error,
                       {"a.jsonl:1"}));
}

TEST(JsonLines, SkipsOtherLinesOnlyWhenTold) {
  const std::string text = "[INFO] starting\n{\"k\":1}\n{\"k\":}\n  at main {\n{\"k\":2}\n";
  EXPECT_TRUE(mentions(Probe().read("app.log", text).error, {"app.log:1", "--skip-bad-lines"}));
  const Reading reading = Probe().ids("k").read("app.log", text, {.skip_bad_lines = true});
  EXPECT_EQ(reading.ids[0], "1 2");
  EXPECT_TRUE(mentions(reading.warnings(), {"app.log:1", "3 lines"}));
  EXPECT_TRUE(mentions(Probe().read("a.jsonl", "a\nb\n", {.skip_bad_lines = true}).error, {"no line"}));
  EXPECT_TRUE(
      mentions(Probe().ids("k").read("a.jsonl", "{\"k\":{\"a\":1}}\n", {.skip_bad_lines = true}).error,
               {"holds an object"}));
}

TEST(JsonRecords, AreWhatThePathLeadsTo) {
  for (const std::string text : {
           R"({"took":3,"x":[{"k":9}],"hits":{"s":"]\"","hits":[{"k":1},{"k":2,"hits":[]}]},"z":null})",
           R"({"hits":{"hits":[{"k":1}]}}{"hits":{"hits":[]}} {"hits.h\u0069ts":[{"k":2}]})",
           R"([{"hits":[{"hits":[{"k":1}]},{"hits":null},{"hits":{"k":2}}]}])",
       }) {
    const Reading reading = Probe().ids("k").read("a.json", text, {.records = "hits.hits"});
    EXPECT_EQ(reading.error + reading.warnings(), "") << text;
    EXPECT_EQ(reading.ids[0], "1 2") << text;
  }
}

TEST(JsonRecords, StreamFromAListBeyondTheLimitOfOneRecord) {
  std::string text = "{\"all\":[\n";
  for (int line = 2; line < 2000; ++line) text += "{\"k\":" + std::to_string(line) + "},\n";
  const Reading reading = Probe().ids("k").read("a.json", text + "{\"k\":2000}]}",
                                                {.limits = {.line_bytes = 50}, .records = "all"});
  EXPECT_EQ(reading.origins.size(), 1999);
  EXPECT_EQ(reading.lines(), reading.ids[0]);
}

TEST(JsonRecords, ReportWhatTheyPassOver) {
  const auto read = [](const std::string& text) { return Probe().read("a.json", text, {.records = "all"}); };
  EXPECT_TRUE(mentions(read(R"({"a":{"b":[{}]}})").error, {"no field 'all'", "'a.b'"}));
  EXPECT_TRUE(mentions(read("{\"all\":[{}]}\n{\"error\":1}").warnings(), {"a.json:2"}));
  EXPECT_TRUE(read(R"({"all":[{},{})").observations.cut_off);
  for (const std::string bad :
       {"{} {}]}", "{},]}", "{},1]}", "{}}}", "{}],x:1}", "{}],\"x\":tru}", "{\"a\"}]}"})
    EXPECT_TRUE(mentions(read("{\"all\":[\n" + bad).error, {"a.json:2"})) << bad;
}

}  // namespace
}  // namespace hearsay::log
