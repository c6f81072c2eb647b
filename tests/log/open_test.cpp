#include <gtest/gtest.h>

#include "log/advice.h"
#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

using hearsay::testing::contains;
using hearsay::testing::Scratch;

TEST(Files, AreOneInSequence) {
  const Scratch scratch;
  const Strings files = {scratch.write("b.csv", "action,t\na,1\nb,0\n"),
                         scratch.write("a.jsonl", R"({"action":"c","t":1})")};
  const Reading reading = Probe().read_files(files, {.in_sequence = true});
  EXPECT_EQ(reading.actions(), "a b c");
  EXPECT_EQ(reading.origins[2].file, files[1]);
  EXPECT_TRUE(reading.execution_ends.empty());
  EXPECT_EQ(Probe().read_files(files, {.sort_by = {"t"}, .in_sequence = true}).actions(), "b a c");
}

TEST(Files, AreEachAnExecution) {
  const Scratch scratch;
  const Strings files = {scratch.write("b.csv", "action,t\na,2\nb,1\n"), scratch.write("c.csv", ""),
                         scratch.write("a.csv", "action,t\nc,0\n")};
  const Reading reading = Probe().read_files(files, {.sort_by = {"t"}, .each = true});
  EXPECT_EQ(reading.actions(), "b a c");
  EXPECT_EQ(reading.execution_ends, (std::vector<std::size_t>{2, 2}));
  EXPECT_TRUE(mentions(Probe().read_files(files, {.in_sequence = true, .each = true}).error, {"contradict"}));
}

TEST(Files, MayBeReadFromTheStartOfACopy) {
  const Scratch scratch;
  const Reading reading = Probe().read_files(
      {"-"}, {.copies = {{"-", scratch.write("copy", "action=a\naction=b\n")}}, .lengths = {{"-", 9}}});
  EXPECT_EQ(reading.actions(), "a");
  EXPECT_EQ(reading.origins[0].file, "<stdin>");
}

TEST(Options, AreRefusedWhereTheyWouldBeIgnored) {
  EXPECT_TRUE(
      mentions(Probe().read("log", "", {.format = "csv", .records = "a"}).error, {"--records", "jsonl"}));
  EXPECT_TRUE(
      mentions(Probe().read("log", "", {.format = "std", .columns = "a"}).error, {"--columns", "csv"}));
  EXPECT_TRUE(mentions(Probe().read("log", "", {.format = "shiviz", .clock = "a"}).error, {"--clock"}));
}

std::string advice_for(const std::string& name, const std::string& text, const ReadOptions& options = {}) {
  const Scratch scratch;
  const Probe probe = Probe().action("begin");
  const Strings files = {scratch.write(name, text)};
  return no_action_advice(probe.alphabet, files, options, probe.read_files(files, options).observations);
}

TEST(Advice, SaysWhatAFileWithNoActionSeemsToBe) {
  EXPECT_TRUE(mentions(advice_for("a.jsonl", R"({"e":{"what":"begin"}})"), {"--action e.what"}));
  EXPECT_TRUE(mentions(advice_for("a.jsonl", R"({"msg":"we begin"})"), {"from .msg"}));
  EXPECT_TRUE(mentions(advice_for("a.csv", "begin,1\nbegin,2\n"), {"--columns"}));
  EXPECT_TRUE(mentions(advice_for("a.json", R"({"a":{"b":[{"name":"begin"}]}})"),
                       {"--records a.b", "--action name"}));
  EXPECT_TRUE(mentions(advice_for("a.jsonl", R"({"x":1})"), {"--action", "'x'"}));
}

TEST(Advice, SuggestsNoOptionThatWasGiven) {
  const std::string wrapped = R"({"a":{"b":[{"name":"begin"}]}})";
  EXPECT_FALSE(contains(advice_for("a.json", wrapped, {.action_field = "name"}), "--action"));
  EXPECT_FALSE(contains(advice_for("a.json", wrapped, {.records = "a"}), "--records"));
  EXPECT_FALSE(contains(advice_for("a.jsonl", R"({"what":"begin"})", {.action_field = "x"}), "--action"));
  EXPECT_FALSE(contains(advice_for("a.csv", "1,2\n", {.columns = "a,b"}), "--columns"));
}

}  // namespace
}  // namespace hearsay::log
