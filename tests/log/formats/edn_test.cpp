#include <gtest/gtest.h>

#include "log/reading.h"

namespace hearsay::log {
namespace {

Reading read(const std::string& text, const ReadOptions& options = {}) {
  return Probe().ids("k").compare("k", Comparison::greater, Number{5}).read("history", text, options);
}

TEST(Edn, ReadsMapsInAnyLayout) {
  for (const std::string text :
       {"{:action :a, :k 1}\n{:action :b :k 7}\n", "[{:action :a :k 1} ; one }\n {:action :b, :k 7}]",
        "({:action \"a\" :k 1},\r\n{:action b\r\n :k 7}) ; end",
        "#jepsen.history.Op{:action :a :k 1}\n#jepsen.history.Op {:action :b :k 7}",
        "{:action :a :k 1} #_ #_ {:k 2} [3]\n^{:m 1} {:action :b #_:x :k 7}"}) {
    const Reading reading = read(text);
    EXPECT_EQ(reading.error + reading.warnings(), "") << text;
    EXPECT_EQ(reading.actions() + ", " + reading.ids[0] + ", " + reading.lines(), "a b, 1 7, 1 2") << text;
    EXPECT_EQ(reading.tests[0], "01");
  }
  EXPECT_EQ(read("; a history\n\n[\n{\n:action :a}]").lines(), "4");
}

TEST(Edn, ReadsEveryKindOfValue) {
  const Reading reading =
      read(R"({:a :ns/word, :b nil, :c true, :d +5N, :e -1.50M, :f 1/2, :g ##Inf, :h \], :i \newline,
    :j "q\"\n\u00e9\ud83d\ude00", :k #{1 "x" :y}, :l #inst "2024-01-01T00:00:00Z", :m {0 100, [1 2] (3)}, :n #:app{:id 1 :_/own 2},
    "o" #"\d+", :p #object[java.lang.Object 0x1f "at"]})");
  const FieldTexts expected = {{"a", "ns/word"},
                               {"b", "null"},
                               {"c", "true"},
                               {"d", "5"},
                               {"e", "-1.50"},
                               {"f", "1/2"},
                               {"g", "Inf"},
                               {"h", "]"},
                               {"i", "\n"},
                               {"j", "q\"\né😀"},
                               {"k", R"(#{1 "x" :y})"},
                               {"l", "2024-01-01T00:00:00Z"},
                               {"m.0", "100"},
                               {"m.[1 2]", "(3)"},
                               {"n.app/id", "1"},
                               {"n.own", "2"},
                               {"o", R"(\d+)"},
                               {"p", R"([java.lang.Object 0x1f "at"])"}};
  ASSERT_EQ(reading.error, "");
  EXPECT_EQ(reading.fields[0], expected);
  EXPECT_EQ(reading.ids[0], "1+x+y");
}

TEST(Edn, GivesTheSameEventsInSmallChunks) {
  std::string text = "[";
  for (int k = 0; k < 200; ++k)
    text += "{:k " + std::to_string(k) + R"( :s "}\"" :c \} :v [{}]} ; ] ")" + "\n#_{:k 0}\n";
  text += "]\n";
  const Reading whole = read(text);
  EXPECT_EQ(whole.origins.size(), 200);
  for (std::size_t bytes = 70; bytes < 90; ++bytes) {
    const Reading pieces = read(text, {.limits = {.line_bytes = bytes}});
    EXPECT_EQ(pieces.error + pieces.ids[0] + pieces.lines(), whole.ids[0] + whole.lines());
  }
}

TEST(Edn, KeepsWhatCameBeforeACut) {
  for (const std::string text : {"{:k 1}\n{:k \"2", "{:k 1}\n{:k [2\n3", "{:k 1}\n#tag", "[{:k 1}\n"}) {
    const Reading reading = read(text);
    EXPECT_EQ(reading.error + reading.ids[0], "1");
    ASSERT_TRUE(reading.observations.cut_off) << text;
    EXPECT_EQ(reading.observations.cut_off->location().line, 2) << text;
  }
}

TEST(Edn, SkipsBadLinesWhenAsked) {
  const std::string text = "{:k 1}\nWARN \"lost (\n{:k\n 2}\n  at x) }\n{:k 3}\n";
  EXPECT_TRUE(mentions(read(text).error, {"history:2", "--skip-bad-lines"}));
  const Reading reading = read(text, {.limits = {.line_bytes = 25}, .skip_bad_lines = true});
  EXPECT_EQ(reading.error + reading.ids[0] + ", " + reading.lines(), "1 2 3, 1 3 6");
  EXPECT_TRUE(mentions(reading.warnings(), {"history:2", "2 lines"}));
}

TEST(Edn, NamesWhatIsWrong) {
  const auto error = [](const std::string& second_line) { return read("{:k 1}\n" + second_line).error; };
  EXPECT_TRUE(mentions(error("{:k 1\n :j}"), {"history:3", "'j' has no value"}));
  EXPECT_TRUE(mentions(error("{:k [1}}"), {"history:2", "'}'"}));
  EXPECT_TRUE(mentions(error("INFO started\n{:k 2}"), {"history:2", "expected an EDN map", "INFO started"}));
  EXPECT_TRUE(mentions(error(R"({:k "\q"})"), {"history:2", "escape"}));
  EXPECT_TRUE(mentions(error("{:k " + std::string(600, '[')), {"--max-nesting"}));
  std::string discards;
  for (int count = 0; count < 600; ++count) discards += "#_";
  EXPECT_TRUE(mentions(error(discards), {"--max-nesting"}));
  EXPECT_TRUE(mentions(read("[{:k 1}]\n{:k 2}").error, {"history:2", "follows the events"}));
}

}  // namespace
}  // namespace hearsay::log
