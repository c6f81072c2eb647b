#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

Reading sort(const Strings& keys, const std::string& date_order = "") {
  std::string text = "n,t\n";
  for (const std::string& key : keys) text += "x,\"" + key + "\"\n";
  return Probe().read("log.csv", text, {.sort_by = {"t"}, .date_order = date_order});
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
  EXPECT_TRUE(mentions(sort({"01/01/2024", "01/02/2024", "02/01/2024"}).error,
                       {"log.csv:3", "01/02/2024", "--date-order"}));
  EXPECT_EQ(sort({"01/02/2024", "01/01/2024"}).ordinals(), "2 1");
  EXPECT_TRUE(mentions(sort({"01/02/2024 00:30 +02:00", "01/01/2024 23:00Z"}).error, {"--date-order"}));
  EXPECT_EQ(sort({"01.02.2024", "02.01.2024"}).ordinals(), "2 1");
  EXPECT_EQ(sort({"01.02.2024", "02.01.2024", "01.13.2024"}).ordinals(), "1 3 2");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024"}, "dmy").ordinals(), "2 1");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024"}, "mdy").ordinals(), "1 2");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024", "13/01/2024"}).ordinals(), "2 3 1");
  EXPECT_EQ(sort({"01/02/2024", "02/01/2024", "01/13/2024"}).ordinals(), "1 3 2");
  EXPECT_TRUE(mentions(sort({"13/01/2024", "01/13/2024"}).error, {"log.csv:3", "day first"}));
}

TEST(Sorting, NeverGuessesWhereAShortYearStands) {
  EXPECT_TRUE(mentions(sort({"25/07/01", "25/06/30", "25/07/02", "24/12/31"}).error, {"--date-order ymd"}));
  EXPECT_TRUE(mentions(sort({"25.07.01", "25.06.30"}).error, {"--date-order ymd"}));
  EXPECT_EQ(sort({"25/07/01", "25/06/30"}, "dmy").ordinals(), "1 2");
  EXPECT_EQ(sort({"14/01/24", "13/01/24"}).ordinals(), "2 1");
  EXPECT_EQ(sort({"25/07/01", "25/06/30", "99/01/01"}).ordinals(), "3 2 1");
}

TEST(Sorting, OrdersNumbersOfAnyLength) {
  EXPECT_EQ(sort({"20240305143000125000", "20240305143000124999"}).ordinals(), "2 1");
  EXPECT_EQ(sort({"0.1000000000000000000000002", "0.1000000000000000000000001", "0.1"}).ordinals(), "3 2 1");
  EXPECT_EQ(sort({"-1", "-1.01", "-0", "0.0", "-10", "1e-3", ".002", "-1E-400", "+5e400"}).ordinals(),
            "5 2 1 8 3 4 6 7 9");
  EXPECT_EQ(sort({"1,000,000", "999,999.5", "1,000,000.25"}).ordinals(), "2 1 3");
  EXPECT_EQ(sort({"1.000.000", "999.999,5", "0,05"}).ordinals(), "3 2 1");

  std::mt19937 random(1);
  Strings keys;
  std::vector<std::pair<int, int>> expected;
  for (int line = 1; line <= 2000; ++line) {
    const int thousandths = static_cast<int>(random() % 4001 - 2000) * (random() % 2 == 0 ? 1 : 1000);
    keys.push_back(line % 2 == 0 ? std::to_string(thousandths) + "e-3"
                                 : std::to_string(thousandths / 1000.0));
    expected.emplace_back(thousandths, line);
  }
  std::ranges::sort(expected);
  std::string ordinals;
  for (const auto& [value, line] : expected) ordinals += (ordinals.empty() ? "" : " ") + std::to_string(line);
  EXPECT_EQ(sort(keys).ordinals(), ordinals);
}

TEST(Sorting, KeepsALeapSecondInItsPlace) {
  EXPECT_EQ(sort({"2017-01-01T00:00:00Z", "2016-12-31T23:59:60.7Z", "2016-12-31T23:59:60Z",
                  "2016-12-31T23:59:59.999999999Z"})
                .ordinals(),
            "4 3 2 1");
}

TEST(Sorting, FollowsTheFileAcrossMidnightAndNewYear) {
  const Reading night = sort({"23:59:58", "00:00:01", "23:59:59", "00:00:00"});
  EXPECT_EQ(night.ordinals(), "1 3 4 2");
  EXPECT_TRUE(mentions(night.warnings(), {"log.csv:3", "midnight"}));
  const Reading winter = sort({"Dec 31 23:00:00", "Jan  1 01:00:00", "Mar  1 00:00:00", "Feb 29 10:00:00"});
  EXPECT_EQ(winter.ordinals(), "1 2 4 3");
  EXPECT_TRUE(mentions(winter.warnings(), {"log.csv:3", "new year"}));
  const Reading day = sort({"06:00", "21:00", "20:00"});
  EXPECT_EQ(day.ordinals(), "1 3 2");
  EXPECT_EQ(day.warnings(), "");
}

TEST(Sorting, ReportsBadKeys) {
  EXPECT_TRUE(mentions(sort({"1", ""}).error, {"log.csv:3", "no 't'"}));
  EXPECT_TRUE(mentions(sort({"1", "2024-01-01"}).error, {"log.csv:3", "not a number"}));
  EXPECT_TRUE(mentions(sort({"2024-01-01T00:00Z", "2024-01-01T00:00"}).warnings(), {"log.csv:3", "no zone"}));
  EXPECT_TRUE(
      mentions(Probe().read("log.jsonl", "{\"time\":1}\n", {.sort_by = {"tiem"}}).error, {"'time'?"}));
  EXPECT_TRUE(mentions(sort({"2024-01-01 10:00 IST"}).error, {"log.csv:2", "IST", "--time-format"}));
  EXPECT_TRUE(mentions(sort({"2024-01-01 10:00", "10:00"}).error, {"log.csv:3", "like the first"}));
  EXPECT_TRUE(mentions(sort({"02-01-2021:09.10"}).error, {"log.csv:2", "--time-format"}));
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
      "log", "a4 b3 / c2 d1", {.sort_by = {"t"}, .patterns = {R"((?<action>\w)(?<t>\d))"}, .delimiter = "/"});
  EXPECT_EQ(reading.actions(), "b a d c");
  EXPECT_EQ(reading.execution_ends, std::vector<std::size_t>{2});
}

}  // namespace
}  // namespace hearsay::log
