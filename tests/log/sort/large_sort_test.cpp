#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

using hearsay::testing::Scratch;

struct SortedLine {
  int day = 0;
  int tick = 0;
  std::string file;
  std::uint64_t ordinal = 0;
  std::string text;
};

std::vector<SortedLine> random_lines(std::mt19937& random, const std::string& file, bool in_order) {
  std::vector<SortedLine> lines(2500);
  for (SortedLine& line : lines)
    line = {static_cast<int>(10 + random() % 9), static_cast<int>(random() % 200), file};
  if (in_order)
    std::ranges::sort(lines, {}, [](const SortedLine& line) { return std::pair(line.day, line.tick); });
  std::uint64_t ordinal = 0;
  for (SortedLine& line : lines) {
    line.ordinal = ++ordinal;
    line.text = R"({"action":")" + std::string(ordinal % 3 == 0 ? "x" : "y") + R"(","day":"2024-03-)" +
                std::to_string(line.day) + R"(","tick":)" + std::to_string(line.tick) +
                R"(,"k":["a long identifier",)" + std::to_string(ordinal) + R"(],"pad":")" +
                std::string(100, '.') + "\"}";
  }
  return lines;
}

void expect_sorted(bool in_order, std::size_t sort_bytes) {
  std::mt19937 random(1);
  const Scratch scratch;
  Strings files;
  std::vector<SortedLine> all;
  for (const char* name : {"a.jsonl", "b.jsonl", "c.jsonl"}) {
    std::string text;
    for (const SortedLine& line : random_lines(random, scratch.path(name), in_order)) {
      text += line.text + "\n";
      all.push_back(line);
    }
    files.push_back(scratch.write(name, text));
  }
  std::ranges::stable_sort(all, {}, [](const SortedLine& line) { return std::pair(line.day, line.tick); });
  const Reading reading = Probe().action("x").ids("k").read_files(
      files, {.sort_by = {"day", "tick"}, .limits = {.sort_bytes = sort_bytes}});
  ASSERT_EQ(reading.origins.size(), all.size()) << reading.error;
  std::string tests;
  std::string ids;
  for (std::size_t event = 0; event < all.size(); ++event) {
    const Origin& origin = reading.origins[event];
    const SortedLine& line = all[event];
    ASSERT_EQ(std::tie(origin.file, origin.line, origin.ordinal, origin.text),
              std::tie(line.file, line.ordinal, line.ordinal, line.text));
    ASSERT_EQ(
        std::ranges::count(reading.fields[event], FieldTexts::value_type("tick", std::to_string(line.tick))),
        1);
    tests += line.ordinal % 3 == 0 ? '1' : '0';
    ids += (event == 0 ? "a long identifier+" : " a long identifier+") + std::to_string(line.ordinal);
  }
  EXPECT_TRUE(reading.tests == Strings{tests});
  EXPECT_TRUE(reading.ids == Strings{ids});
  EXPECT_EQ(reading.warnings(), "");
}

TEST(LargeSort, SortsInMemory) { expect_sorted(false, 1 << 26); }
TEST(LargeSort, SortsOnDisk) { expect_sorted(false, 1 << 14); }
TEST(LargeSort, MergesFilesThatAreInOrder) { expect_sorted(true, 1 << 14); }

TEST(LargeSort, NeedsTheDiskOnlyForFilesOutOfOrder) {
  const Scratch scratch;
  scratch.write("s.pdl", "rule r: a\n");
  const auto check = [&](const std::string& range, const std::string& flags) {
    return scratch.run(
        "seq -f '{\"action\":\"a\",\"t\":%g}' " + range +
        " >a.jsonl && TMPDIR=absent hearsay check s.pdl a.jsonl --sort-by t --max-sort-bytes 1000 " + flags);
  };
  EXPECT_EQ(check("1 2000", "--max-file-bytes 1000").status, 0);
  EXPECT_EQ(check("2000 -1 1", "").status, 0);
  EXPECT_TRUE(mentions(check("2000 -1 1", "--max-file-bytes 1000").err, {"TMPDIR", "--max-sort-bytes"}));
}

TEST(LargeSort, DoesNotTrustAnOrderThatLaterDatesOverturn) {
  std::string text = "action,t\nx,01.02.2024\n";
  for (int line = 0; line < 30'000; ++line) text += "y,01.03.2024\n";
  const Scratch scratch;
  const Reading reading =
      Probe().read_files({scratch.write("a.csv", text + "z,02.13.2024\nw,02.04.2024\n")}, {.sort_by = {"t"}});
  EXPECT_TRUE(reading.actions().ends_with("y w z")) << reading.error;
}

TEST(SortingByTwoFields, TakesATimeOfDayWithinItsDate) {
  const Reading reading =
      Probe().read("a.csv", "action,day,at\nc,2025-01-02,01:00\nb,2025-01-01,23:30\na,2025-01-01,00:10\n",
                   {.sort_by = {"day", "at"}});
  EXPECT_EQ(reading.actions(), "a b c");
  EXPECT_EQ(reading.warnings(), "");
}

TEST(SortingFiles, FindsMidnightBetweenThem) {
  const Scratch scratch;
  const Reading reading = Probe().read_files({scratch.write("a.csv", "action,t\ny,00:00:01\n"),
                                              scratch.write("b.csv", "action,t\nx,23:59:59\nz,00:00:02\n")},
                                             {.sort_by = {"t"}});
  EXPECT_EQ(reading.actions(), "x y z");
  EXPECT_TRUE(mentions(reading.warnings(), {"midnight"}));
}

TEST(SortingFiles, WarnsOfTiesOnALifelineOnlyIfNewestFirst) {
  const Scratch scratch;
  const auto warnings = [&](const std::string& lifelines, const std::string& rows) {
    scratch.write("s.pdl", lifelines + "\nrule r: a | b\n");
    scratch.write("a.csv", "action,job,t\n" + rows);
    return scratch.run("hearsay check s.pdl a.csv --sort-by t").err;
  };
  const std::string backwards = "a,1,9\na,1,5\nb,2,5\nb,1,5\na,1,1\n";
  EXPECT_TRUE(mentions(warnings("family job", backwards), {"a.csv:5", "newest first"}));
  EXPECT_TRUE(mentions(warnings("process p, q\naction a at p\naction b at q", backwards),
                       {"a.csv:5", "newest first"}));
  EXPECT_EQ(warnings("family job", "a,1,9\na,1,5\nb,2,5\na,1,1\n"), "");
  EXPECT_EQ(warnings("family job", "a,1,5\nb,1,5\na,1,9\na,1,7\n"), "");
}

}  // namespace
}  // namespace hearsay::log
