// Paths into lists, to positions, into JSON inside text, and through keys with dots.
#include <gtest/gtest.h>

#include "log/fields/event_columns.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

/// The ids at the path in each record. The records stand twice, for the learnt layouts.
std::string ids_at(const std::string& path, const Strings& records) {
  std::string log;
  for (const std::string& record : records) log += record + "\n";
  const Reading reading = Probe().ids(path).read("a.jsonl", log + log);
  EXPECT_EQ(reading.error, "");
  const std::string& twice = reading.ids.at(0);
  std::string once = twice.substr(0, twice.size() / 2);
  EXPECT_EQ(twice, once + " " + once);
  return once;
}

TEST(Paths, EnterEachObjectOfAList) {
  EXPECT_EQ(ids_at("items.id",
                   {R"({"items":[]})", R"({"items":[1,2]})", R"({"items":[{"id":1},{"x":2},3,{"id":[4,5]}]})",
                    R"({"items":{"id":6}})", R"({"items":[[{"id":7}]]})"}),
            "- - 1+4+5 6 7");
  EXPECT_EQ(ids_at("a.b.c", {R"({"a":[{"b":[{"c":1},{"c":2}]},{"b":{"c":3}}]})"}), "1+2+3");
}

TEST(Paths, TakeAPosition) {
  EXPECT_EQ(ids_at("v[1]", {R"({"v":[1,2]})", R"({"v":[1]})", R"({"v":3})", R"({"v":[[0,0],[4,5]]})",
                            R"({"v":"[6,7]"})", R"({"v[1]":8})"}),
            "2 - - 4+5 7 8");
  EXPECT_EQ(ids_at("v[1][0].k", {R"({"v":[{"k":1},[{"k":2},{"k":3}]]})"}), "2");
  EXPECT_EQ(
      ids_at("ops.v[0]", {R"({"ops":[{"v":[1,2]},{"v":[3]}]})", R"({"ops.v":[4]})", R"({"ops":{"v":[5]}})"}),
      "1+3 4 5");
}

TEST(Paths, EnterTextThatHoldsJson) {
  EXPECT_EQ(ids_at("log.a.k", {R"({"log":"plain"})", R"({"log":"{\"a\":{\"k\":\"x\\u00e9\"}}\n"})",
                               R"({"log":"{\"a\":{\"k\":1"})", R"({"log":"{\"a\":\"{\\\"k\\\":2.0}\"}"})",
                               R"({"log":"{'a.k': 3}"})"}),
            "- xé - 2 3");
}

TEST(Paths, AcceptDotsInsideKeysAtAnyLevel) {
  EXPECT_EQ(ids_at("a.b.c", {R"({"a":{"b.c":1}})", R"({"a.b":{"c":2}})", R"({"a.b.c":3})",
                             R"({"a":{"b":{"x":0},"b.c":4}})", R"({"a":{"b_c":5}})"}),
            "1 2 3 4 -");
}

TEST(Paths, TheNestedFieldComesFirstAndThenTheFlatKey) {
  EXPECT_EQ(
      ids_at("a.b", {R"({"a.b":1,"a":{"b":2}})", R"({"a":[{"b":3}],"a.b":4})", R"({"a":"{'b':5}","a.b":6})"}),
      "2 4 6");
  EXPECT_EQ(Probe().ids("a.b").read("a.csv", "a,a.b\n{'b':1},2\n{'b':3},\n").ids[0], "2 3");
}

TEST(Paths, ReachIntoCsvCellsAndStdLists) {
  const Reading csv = Probe()
                          .ids("v[1]")
                          .ids("items.id")
                          .read("a.csv", "v,items\n\"[1,2]\",\"[{'id':'a'},{'id':'b'}]\"\nx,y\n");
  EXPECT_EQ(csv.ids, (Strings{"2 -", "a+b -"}));
  EXPECT_EQ(csv.fields[0].back(), (std::pair<std::string, std::string>("items.id", R"(["a","b"])")));
  EXPECT_EQ(Probe().ids("thread[1]").read("a.std", "T1|fork(2)|5\nT1|r(x)|6\n").ids[0], "T2 -");
}

TEST(Paths, NameTheActionAndTheSortKey) {
  const ReadOptions options{.action_field = "log.what", .sort_by = {"at[1]"}};
  for (const auto& [name, log] : {std::pair("a.jsonl", R"({"log":"{\"what\":\"b\"}","at":[0,2]})"
                                                       "\n"
                                                       R"({"log":"{\"what\":\"a\"}","at":[1,1]})"),
                                  std::pair("a.csv", "log,at\n{'what':'b'},[0 2]\n{'what':'a'},[1 1]\n")}) {
    const Reading reading = Probe().action("a").read(name, log, options);
    EXPECT_EQ(reading.actions(), "a b") << name << reading.error;
    EXPECT_EQ(reading.tests, Strings{"10"}) << name;
  }
}

TEST(Paths, ServeTheLibrary) {
  const Probe probe = Probe().ids("v[0]").ids("log.k");
  EventColumns columns(probe.alphabet);
  columns.add_event(
      "a", std::array{NamedScalar{"v", "x"}, NamedScalar{"v", "y"}, NamedScalar{"log", R"({"k":1})"}});
  columns.add_event("a", std::array{NamedScalar{"v", "z"}, NamedScalar{"log.k", "2"}});
  EXPECT_THROW(
      EventColumns(probe.alphabet).add_event("a", std::array{NamedScalar{"log", R"({"k":{"x":1}})"}}), Error);
  Records records;
  columns.take(records);
  Reading reading;
  reading.append(records);
  EXPECT_EQ(reading.ids, (Strings{"x z", "1 2"}));
}

TEST(Paths, JsonInsideTextKeepsToTheNestingLimit) {
  const std::string deep = std::string(100'000, '[');
  EXPECT_TRUE(mentions(Probe().ids("a.b").read("a.jsonl", "{}\n{\"a\":\"" + deep + "\"}\n").error,
                       {"a.jsonl:2", "--max-nesting"}));
}

TEST(Members, MayRepeatWithTheSameValue) {
  EXPECT_EQ(ids_at("k", {R"({"k":1,"k":1.0})", R"({"k":["a"],"k":[ "\u0061" ]})"}), "1 a");
  for (const char* record : {R"({"k":1,"k":2})", R"({"k":1,"k":"1"})", R"({"k":[1],"k":[1,1]})"})
    EXPECT_TRUE(mentions(Probe().ids("k").read("a.jsonl", record).error, {"a.jsonl:1", "'k' stands twice"}))
        << record;
}

TEST(Actions, ThatAreListsOrObjectsDrawAWarning) {
  for (const std::string action : {"[102]", "[]", R"({"name":"a"})"}) {
    const Reading reading =
        Probe().action("a").read("a.jsonl", "{\"action\":\"a\"}\n{\"action\":" + action + "}\n");
    EXPECT_EQ(reading.tests[0], "10");
    EXPECT_TRUE(mentions(reading.warnings(), {"a.jsonl:2", "a list or an object"})) << action;
  }
}

TEST(Values, TravelAsIdsDoButAnObjectHasNone) {
  Probe probe = Probe().test(TestKind::has, "v");
  probe.alphabet.expressions.push_back({ExpressionKind::field, 0});
  const Reading reading = probe.read("a.jsonl", R"([{"v":1.50},{"v":[1,"x"]},{"v":""},{},)"
                                                "\n"
                                                R"({"v":{"a":1}}])");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids[0], "1.5 1+x - - -");
  EXPECT_TRUE(mentions(reading.warnings(), {"a.jsonl:2", "'v' holds an object"}));
}

}  // namespace
}  // namespace hearsay::log
