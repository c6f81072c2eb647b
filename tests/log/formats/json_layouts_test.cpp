// A line with a new layout goes through simdjson, so a line read alone is the reference for the same line
// read after others have taught their layouts.
#include "log/formats/json/layouts.h"

#include <gtest/gtest.h>

#include <random>

#include "log/formats/json/json.h"
#include "log/input/chunker.h"
#include "log/reading.h"
#include "support/rounds.h"

namespace hearsay::log {
namespace {

class LineMaker {
 public:
  std::string pick(const Strings& choices) { return choices[random_() % choices.size()]; }

  /// An object with a '$' for each value.
  std::string layout(int depth) {
    const std::string space = pick({"", "", " "});
    std::string text;
    for (std::size_t members = random_() % 4; members != 0; --members) {
      if (!text.empty()) text += "," + space;
      text +=
          '"' + pick({"action", "k", "a", "b", "a.b", "x", "\\u006b", "a key of more than thirty-two bytes"});
      text += "\":" + space;
      text += depth < 2 && random_() % 4 == 0 ? layout(depth + 1) : "$";
    }
    return "{" + text + "}";
  }

  std::string fill(const std::string& layout) {
    std::string line;
    for (const char c : layout) {
      line += c != '$' ? std::string(1, c)
                       : pick({"true",
                               "false",
                               "null",
                               "0",
                               "7",
                               "-7.0",
                               "1e2",
                               "12345678901234567890",
                               R"("go")",
                               R"("")",
                               R"("7")",
                               R"("é, and more than sixteen bytes")",
                               R"("\"\n\u00e9")",
                               R"("\ud83d\ude00")",
                               "[]",
                               R"([1, "go"])",
                               "[[7]]",
                               "[[[[7]]]]",
                               R"([{"b": [null]}])",
                               R"({"b":7})"});
    }
    return line;
  }

  std::string damage(std::string line) {
    const std::size_t at = 1 + random_() % (line.size() - 1);
    return line.replace(at, random_() % 2,
                        pick({"", "\"", "\\", ",", ":", "{", "}", "[", "]", "0", "-", ".", "e", " ", "\t",
                              "d", std::string(1, '\0')}));
  }

 private:
  std::mt19937 random_{1};
};

std::string last_event(const Reading& reading) {
  // A damaged character in an earlier line may add a word about the encoding.
  const std::string error = reading.error.substr(0, reading.error.find("; the log is not UTF-8"));
  if (!error.empty()) return error.substr(error.find("error"));
  std::string text;
  for (const std::string& test : reading.tests) text += test.back();
  for (const std::string& ids : {reading.ids[0], reading.ids[1]})
    text += "|" + ids.substr(ids.rfind("separator "));
  return text;
}

TEST(JsonLayouts, AgreeWithSimdjsonOnGoodAndDamagedLines) {
  Probe probe = Probe().action("go").action("7").ids("k").ids("a.b").test(TestKind::truth, "a.b");
  probe.test(TestKind::truth, "x")
      .test(TestKind::has, "b")
      .compare("k", Comparison::less, Number{7})
      .compare("action", Comparison::equal, std::string("go"));
  const ReadOptions options{.threads = 1, .limits = {.nesting = 5}};
  const std::string separator = R"({"k":"separator","a.b":"separator"})"
                                "\n";
  LineMaker maker;
  std::size_t refused = 0;
  const std::size_t rounds = testing::rounds(300);
  constexpr std::size_t lines = 20;
  for (std::size_t round = 0; round < rounds; ++round) {
    const Strings layouts = {maker.layout(0), maker.layout(0), maker.layout(0)};
    std::string taught = separator;
    for (std::size_t count = 0; count < lines; ++count) {
      std::string line = maker.fill(maker.pick(layouts));
      if (count % 2 == 1) line = maker.damage(line);
      const std::string ending = separator + line + "\n";
      const Reading alone = probe.read("log.jsonl", ending, options);
      ASSERT_EQ(last_event(probe.read("log.jsonl", taught + ending, options)), last_event(alone))
          << taught << line;
      if (alone.error.empty()) taught += line + "\n";
      refused += alone.error.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(refused, rounds * lines / 5);
  EXPECT_LT(refused, rounds * lines * 4 / 5);
}

TEST(JsonLayouts, ReadWhatTheyHaveLearnt) {
  const Probe probe = Probe().ids("a.b");
  const Plan plan(probe.alphabet);
  Collector collector(plan);
  JsonLayouts layouts(collector, 10);
  const auto reads = [&](std::string_view line) {
    const Buffer buffer(line);
    return layouts.read(buffer.text().data()) == buffer.text().data() + line.size();
  };
  const auto learn = [&](std::string_view line) {
    const Buffer buffer(line);
    layouts.learn(JsonParser::shared().parse(buffer.text(), 10));
  };
  EXPECT_FALSE(reads(R"({"a":1})"));
  learn(R"({"a":1})");
  learn(R"({"a":{"b":1}, "c":2})");
  EXPECT_TRUE(reads(R"({"a":"\t"})"));
  EXPECT_TRUE(reads(R"({"a":{"b":["x", 2]}, "c":[{"d":null}]})"));
  EXPECT_FALSE(reads(R"({"a":{"b":1}})"));
}

}  // namespace
}  // namespace hearsay::log
