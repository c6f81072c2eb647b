#include <gtest/gtest.h>

#include <random>

#include "log/reading.h"

namespace hearsay::log {
namespace {

const Probe& probe() {
  static const Probe probe =
      Probe().action("pay").ids("id").compare("amount", Comparison::greater, Number{1.25});
  return probe;
}

TEST(Csv, UntidyFilesReadLikeTheCleanOne) {
  for (const char* text : {
           "action,id,amount\npay,7,1.5\nship,8,1\n",
           "\uFEFFaction,id,amount\r\npay,7,1.5\r\nship,8,1",
           "action,id,amount\rpay,7,1.5\rship,8,1\r",
           "action;id;amount\npay;7;1,5\nship;8;1\n",
           "sep=;\naction;id;amount\npay;7;1.000,5\nship;8;1,000\n",
           "action\tid\tamount\npay\t7\t1,234.5\nship\t8\t1\n",
           "action|id|amount\npay|7|1.5\nship|8|1\n",
           " action , id ,\" amount\"\n pay , 7 , \"1,5\" \nship, \"8\", 1\n",
           "Orders\n\naction,id,amount\npay,7,1.5\n\n,,\nship,8,1\n \n",
           "Orders,,\nMarch, by day,\n,,\naction,id,amount\npay,7,1.5\nship,8,1\n",
           "Orders, March; draft\naction;id;amount\npay;7;1.5\nship;8;1\n",
           "# exported\naction,id,amount\npay,7,1.5\n# page 2\naction,id,amount\nship,8,1\n",
           ",action,id,amount\n0,pay,7,1.5\n1,ship,8,1\n",
           "action,id,amount\npay,7,1.5,\nship,8,1,,\n",
           "action,id,amount,\npay,7,1.5\nship,8,1",
       }) {
    const Reading reading = probe().read("log.csv", text);
    EXPECT_EQ(reading.error + reading.warnings(), "") << text;
    EXPECT_EQ(reading.actions(), "pay ship") << text;
    EXPECT_EQ(reading.tests, (Strings{"10", "10"})) << text;
    EXPECT_EQ(reading.ids, (Strings{"7 8", "- -"})) << text;
    EXPECT_FALSE(reading.observations.cut_off) << text;
  }
}

TEST(Csv, QuotedCellsSpanLines) {
  const Reading reading =
      probe().read("log.csv", "Title\nid,action\n\"a,\r\n\"\"b\"\"\",x\n5\" disk,y\n\"\",z\n");
  EXPECT_EQ(reading.ids[0], "a,\n\"b\" 5\" disk -");
  EXPECT_EQ(reading.lines(), "3 5 6");
  EXPECT_EQ(reading.fields[2], (FieldTexts{{"action", "z"}}));
}

TEST(Csv, CellsHoldLists) {
  const Reading reading = probe().read("log.csv", R"(id,action
"[""a"",""b\u00e9\ud83d\ude00""]",[1]
"['it\'s', ""x, y""]",b
"[1, 2.0, None]",c
[],d
[INFO],e
)");
  EXPECT_EQ(reading.ids[0], "a+bé😀 it's+x, y 1+2 - [INFO]");
  EXPECT_EQ(reading.observations.actions[0], "[1]");
}

TEST(Csv, ASingleColumnHasNoSeparator) {
  EXPECT_EQ(probe().read("log.csv", "action\npay\naction\nship").actions(), "pay action ship");
}

TEST(Csv, TakesAnImpossibleSeparatorLineForATitle) {
  EXPECT_EQ(probe().read("log.csv", std::string("sep=") + '\0' + "\naction,id\npay,1").actions(), "pay");
}

TEST(Csv, KeepsAHeaderThatNamesNothingAskedFor) {
  const Reading reading = probe().read("log.csv", "name,kind\na,b\nc,action\n");
  EXPECT_EQ(reading.lines(), "2 3");
  EXPECT_EQ(reading.observations.field_names, (Strings{"name", "kind"}));
}

TEST(Csv, RefusesWhatItCouldMisread) {
  EXPECT_TRUE(mentions(probe().read("log.csv", "action,id\na,1\nb,2,3\n").error, {"log.csv:3", "3 cells"}));
  EXPECT_TRUE(
      mentions(probe().read("log.csv", "action,id\na,1\nb,\"2\nc,3\n").error, {"log.csv:3", "never closed"}));
  EXPECT_TRUE(
      mentions(probe().read("log.csv", "action,id\na,\"1\"2\n").error, {"log.csv:2", "follows the quote"}));
  EXPECT_TRUE(mentions(probe().read("log.csv", "action,id,id\na,1,2\n").error, {"log.csv:1", "two columns"}));
  EXPECT_TRUE(
      mentions(probe().read("log.csv", "action,amount\na,\"1,234\"\n").error, {"log.csv:2", "ambiguous"}));
  EXPECT_TRUE(
      mentions(probe().read("log.csv", "action;amount\na;0,5\nb;1.234\n").error, {"log.csv:3", "ambiguous"}));
}

TEST(Csv, ReportsShortRows) {
  const Reading reading = probe().read("log.csv", "action,id,amount\na,1\nb,2,3\nc\nd,4");
  EXPECT_EQ(reading.actions(), "a b c");
  ASSERT_TRUE(reading.observations.cut_off);
  EXPECT_EQ(reading.observations.cut_off->location().line, 5);
  EXPECT_TRUE(mentions(reading.warnings(), {"log.csv:2", "2 rows"}));
}

// Small limits on a record make small chunks, whose ends then fall everywhere.
TEST(Csv, ChunksEndOnlyOutsideQuotes) {
  std::mt19937 random(1);
  const std::array<std::pair<std::string, std::string>, 7> cells = {
      {{"a", "a"},
       {"a\"b", "a\"b"},
       {"a \"", "a \""},
       {"\"\"\"\"", "\""},
       {" \"\n\" ", "\n"},
       {"\",\"\"\n,\"", ",\"\n,"},
       {"\"" + std::string(70, '\n') + "\"", std::string(70, '\n')}}};
  std::string text = "id,action\n";
  std::string expected;
  for (int row = 0; row < 2000; ++row) {
    const auto& [written, meant] = cells[random() % cells.size()];
    text += written + "," + cells[random() % cells.size()].first + "\n";
    expected += (row == 0 ? "" : " ") + meant;
  }
  const Reading reading = probe().read("log.csv", text, {.limits = {.line_bytes = 150}});
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids[0], expected);
}

TEST(Csv, RefusesASecondHeaderThatDiffers) {
  for (const std::string header :
       {"id,action,amount", "action,amount,id", "action,id", "at,action,id,amount", "at,id,action"}) {
    const Reading reading = probe().read("log.csv", "action,id,amount\npay,1,2\n" + header + "\n");
    EXPECT_TRUE(mentions(reading.error, {"log.csv:3", "second header"})) << header;
  }
  EXPECT_EQ(probe().read("log.csv", "action,id,amount\npay,id,2\n").ids[0], "id");
}

TEST(Csv, TellsCommentsFromIds) {
  const Reading reading = probe().read(
      "log.csv", "# saved, \"as is\" today\nid,action,x\n#12,a,x\n# say, \"hi\n#13,b\n#note\n14,c,\"\n\"\n",
      {.limits = {.line_bytes = 20}});
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids[0], "#12 #13 14");
}

TEST(Csv, RefusesAQuoteThatSwallowsRows) {
  EXPECT_TRUE(mentions(probe().read("log.tsv", "action\tx\na\t\"cut\nb\ty\nc\t5\"\n").error, {"log.tsv:2"}));
  EXPECT_TRUE(mentions(probe().read("log.csv", "action,x\na,\"cut\npay,5\"\n").error, {"log.csv:2"}));
  EXPECT_EQ(probe().read("log.csv", "action,x\npay,\"1 Main St\nParis, TX\"\n").actions(), "pay");
}

TEST(Csv, LearnsTheDecimalMarkOfEachColumnFromItself) {
  EXPECT_TRUE(mentions(probe().read("log.csv", "id,amount\n\"1,2\",\"1,234\"\n").error, {"ambiguous"}));
  EXPECT_EQ(probe().read("log.csv", "id,amount\n\"1,2\",1.234\n").tests[1], "0");
  EXPECT_EQ(probe().read("log.csv", "id,amount\n1,\"1,234\"\n2,\"1,5\"").tests[1], "01");
  EXPECT_TRUE(
      mentions(probe().read("log.csv", "id;amount\n1;1.234\n2;1,5\n").error, {"log.csv:3", "ambiguous"}));
}

TEST(Csv, SortsByDecimalCommasBetweenSemicolons) {
  EXPECT_EQ(probe().read("log.csv", "action;t\nc;2\nb;1,250\na;1,125\n", {.sort_by = {"t"}}).actions(),
            "a b c");
}

TEST(Csv, TakesItsColumnsFromAnOption) {
  for (const char* text : {"pay,7,2\nship,8,1\n", "pay;7;1,5\nship;8;1", "# note, x\npay\t7\t2\nship\t8\t1\n",
                           "action,id,amount\npay,7,2\nship,8,1\n"}) {
    const Reading reading = probe().read("log", text, {.columns = "action, id,amount"});
    EXPECT_EQ(reading.error + reading.warnings(), "") << text;
    EXPECT_EQ(reading.tests, (Strings{"10", "10"})) << text;
  }
  EXPECT_TRUE(mentions(probe().read("log", "a,b,c\n", {.columns = "action,id"}).error,
                       {"log:1", "--columns names 2"}));
}

TEST(Csv, SkipsRowsOfAnotherWidthWhenTold) {
  const Reading reading =
      probe().read("log.csv", "action,id\npay,1\noops\na,b,c\nship,2\n", {.skip_bad_lines = true});
  EXPECT_EQ(reading.actions(), "pay ship");
  EXPECT_TRUE(mentions(reading.warnings(), {"log.csv:3", "skipped 2 lines"}));
}

}  // namespace
}  // namespace hearsay::log
