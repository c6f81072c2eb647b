#include <gtest/gtest.h>

#include "log/fields/time.h"
#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

Reading sort(const Strings& keys, const std::string& date_order = "") {
  std::string text = "n,t\n";
  for (const std::string& key : keys) text += "x,\"" + key + "\"\n";
  return Probe().read("log.csv", text, {.sort_by = {"t"}, .date_order = date_order});
}

TEST(Time, ReadsManySpellingsOfOneInstant) {
  for (const char* text :
       {"2024-03-05T14:30:00Z", "2024-03-05 14:30", "2024-03-05t15:30:00,0+01:00", "20240305T093000-0500",
        "2024/3/5 2:30 PM", "2024-03-06 00:00:00 +09:30", "05.03.2024 14:30:00", "5/3/24 14:30",
        "5-Mar-2024 14:30", "March 5, 2024 2:30:00 pm", "Tue, 05 Mar 2024 14:30:00 GMT",
        "05/Mar/2024:15:30:00 +0100", "2024-03-05 15:30:00 +0100 CET", "2024-03-05T15:30+01[Europe/Paris]"}) {
    const std::optional<Time> time = read_time(text);
    ASSERT_TRUE(time) << text;
    EXPECT_EQ(time->seconds(false), 1709649000) << text;
  }
  for (const char* text : {"", "soon", "2024-03", "2024-03-05 25:00", "2024-03-05 10:61",
                           "2024-03-05 10:00 EST", "1.5", "2024-03-05 13:00 PM"}) {
    EXPECT_FALSE(read_time(text)) << text;
  }
}

TEST(Sorting, IsStableAndExact) {
  EXPECT_EQ(sort({"10", "9", "1e1", "-1", "9.0"}).ordinals(), "4 2 5 1 3");
  EXPECT_EQ(sort({"1700000000000000002", "1700000000000000001"}).ordinals(), "2 1");
  EXPECT_EQ(sort({"1700000000.000000002", "1700000000.000000001"}).ordinals(), "2 1");
  EXPECT_EQ(sort({"1,5", "1,250", "2"}).ordinals(), "2 1 3");
  EXPECT_EQ(sort({"2024-01-01T00:00:00.000000002Z", "2024-01-01T01:00:00.000000001+01:00"}).ordinals(),
            "2 1");
  EXPECT_EQ(sort({"10:00:00.5", "9:59:59", "10:00:00.25"}).ordinals(), "2 3 1");
}

TEST(Sorting, NeverGuessesDayAndMonth) {
  EXPECT_TRUE(
      mentions(sort({"01/01/2024", "01/02/2024"}).error, {"log.csv:3", "01/02/2024", "--date-order"}));
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024"}, "dmy").ordinals(), "2 1");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024"}, "mdy").ordinals(), "1 2");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024", "13/01/2024"}).ordinals(), "2 3 1");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024", "01/13/2024"}).ordinals(), "1 3 2");
  EXPECT_TRUE(mentions(sort({"13/01/2024", "01/13/2024"}).error, {"log.csv:3", "day first"}));
}

TEST(Sorting, ReportsBadKeys) {
  EXPECT_TRUE(mentions(sort({"1", ""}).error, {"log.csv:3", "no 't'"}));
  EXPECT_TRUE(mentions(sort({"1", "2024-01-01"}).error, {"log.csv:3", "not a number"}));
  EXPECT_TRUE(mentions(sort({"2024-01-01T00:00Z", "2024-01-01T00:00"}).warnings(), {"log.csv:3", "no zone"}));
  EXPECT_TRUE(
      mentions(Probe().read("log.jsonl", "{\"time\":1}\n", {.sort_by = {"tiem"}}).error, {"'time'?"}));
  EXPECT_TRUE(mentions(
      Probe().read("log.jsonl", "{\"t\":1}\n", {.sort_by = {"t"}, .limits = {.file_bytes = 4}}).error,
      {"--max-file-bytes"}));
}

TEST(Sorting, MergesFilesTheSameInAnyOrder) {
  const hearsay::testing::Scratch scratch;
  const std::string a = scratch.write("a.jsonl", R"({"action":"x","t":2,"k":["a long identifier",1]}
{"action":"y","t":1})");
  const std::string b = scratch.write("b.csv", "action,t,k\nz,2,3\nx,0,4\n");
  for (const Strings& files : {Strings{a, b}, Strings{b, a}}) {
    const Reading reading = Probe().action("x").ids("k").read_files(files, {.sort_by = {"t"}});
    EXPECT_EQ(reading.actions(), "x y x z");
    EXPECT_EQ(reading.tests, Strings{"1010"});
    EXPECT_EQ(reading.ids, Strings{"4 - a long identifier+1 3"});
  }
  EXPECT_EQ(Probe().read_files({b, a}, {.sort_by = {"t"}, .keep_files_apart = true}).actions(), "x z y x");
}

TEST(Sorting, KeepsExecutionsApart) {
  const Reading reading = Probe().read(
      "log", "a4 b3 / c2 d1", {.sort_by = {"t"}, .pattern = R"((?<action>\w)(?<t>\d))", .delimiter = "/"});
  EXPECT_EQ(reading.actions(), "b a d c");
  EXPECT_EQ(reading.execution_ends, std::vector<std::size_t>{2});
}

}  // namespace
}  // namespace hearsay::log
