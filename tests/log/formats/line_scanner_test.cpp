// The kernels may refuse any line, but what they vouch for must read as it does in the plain way.
#include <gtest/gtest.h>

#include <random>

#include "log/formats/json/json.h"
#include "log/formats/scan/kernels.h"
#include "log/input/chunker.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

class RandomLines {
 public:
  std::string json(int depth = 0) {
    const std::string space = pick({"", "", " "});
    std::string text;
    for (std::size_t members = random_() % 5; members != 0; --members) {
      text += (text.empty() ? "\"" : "," + space + "\"") + key() + "\":";
      text += space;
      text += depth < 4 && random_() % 5 == 0 ? json(depth + 1) : json_value();
    }
    return "{" + text + "}";
  }

  std::string logfmt() {
    std::string text = "x=1";
    for (std::size_t pairs = random_() % 5; pairs != 0; --pairs) {
      text += pick({" ", " ", "  "}) + key() +
              pick({"", "=", "=7", "=go", "=a=b", "=\"\"", "=\"a k=1\"", R"(="\\\" \n")",
                    "=" + std::string(70, 'v')});
    }
    return text;
  }

  std::string damage(std::string line) {
    for (std::size_t count = 1 + random_() % 2; count != 0; --count) {
      const char c = "\"\\,:{}[]01-.e t=u\t\r"[random_() % 19];
      line.replace(random_() % line.size(), random_() % 2, random_() % 4 == 0 && line.size() > 1 ? 0 : 1, c);
    }
    return line;
  }

  std::string ending() { return pick({"\n", "\n", "\r\n"}); }
  std::string filler() { return R"({"x":")" + std::string(random_() % 600, 'x') + "\"}\n"; }

 private:
  std::string pick(const Strings& choices) { return choices[random_() % choices.size()]; }
  std::string key() { return pick({"action", "k", "kk", "attack", "x", "y", "z", "a_key_of_many_bytes"}); }
  std::string json_value() {
    return pick({"true", "false", "null", "0", "10", "-7.05", "0.5", R"("go")", R"("")", R"("\\")",
                 R"("{\"k\":[,")", R"("\u00e9\/\n")", "[]", R"([1, "go",null])",
                 '"' + std::string(70, 'v') + '"'});
  }

  std::mt19937 random_{1};
};

/// Where the line's own keys `k` begin, and last where it ends; nothing if it is no JSON object.
std::optional<std::vector<std::size_t>> stops_by_simdjson(const std::string& line) {
  const Buffer buffer(line);
  std::vector<std::size_t> stops;
  try {
    for (const Value& member : Children(JsonParser::shared().parse(buffer.text(), scanned_json_depth))) {
      if (member.key == "k") stops.push_back(member.key.data() - buffer.text().data());
    }
  } catch (const BadJson&) {
    return std::nullopt;
  }
  stops.push_back(line.size() - 1);
  return stops;
}

TEST(ScanKernels, VouchForUsualJsonAndForNothingInvalid) {
  const std::vector<KeyShape> shapes = {{SpreadByte('k'), 1}};
  for (const ScanKernels& kernels : supported_scan_kernels()) {
    RandomLines random;
    for (int round = 0; round < 2000; ++round) {
      const bool is_damaged = round % 8 != 0;
      const std::string before = random.filler();
      const std::string line = (is_damaged ? random.damage(random.json()) : random.json()) + random.ending();
      const Buffer buffer(before + line);
      if (buffer.text().size() > window_bytes) continue;
      Stops stops;
      kernels.json(buffer.text(), shapes, stops);
      ASSERT_GE(stops.count, 1);
      if (is_damaged && stops.places[stops.count - 1] + 1U != buffer.text().size()) continue;
      std::vector<std::size_t> found;
      for (std::size_t stop = 1; stop < stops.count; ++stop)
        found.push_back(stops.places[stop] - before.size());
      ASSERT_EQ(std::optional(found), stops_by_simdjson(line)) << line;
    }
  }
}

std::vector<std::size_t> scan(ScanKernel kernel, const std::string& text) {
  const Buffer buffer(text);
  const KeyShape shape{SpreadByte('k'), 1};
  Stops stops;
  kernel(buffer.text(), {&shape, 1}, stops);
  return {stops.places.begin(), stops.places.begin() + stops.count};
}

/// Whether the kernel takes the line when it begins at `place`. If it does, it must agree with simdjson.
bool vouches(ScanKernel kernel, const std::string& line, std::size_t place) {
  std::vector<std::size_t> found = scan(kernel, R"({"x":")" + std::string(place - 9, 'x') + "\"}\n" + line);
  EXPECT_EQ(found.at(0), place - 1);
  found.erase(found.begin());
  for (std::size_t& stop : found) stop -= place;
  if (found.empty()) return false;
  EXPECT_EQ(std::optional(found), stops_by_simdjson(line)) << line << " at " << place;
  return true;
}

// The place moves on with each line, so that every kind of token comes to lie across the edge of a block.
TEST(ScanKernels, VouchForNoInvalidSequenceOfFourTokens) {
  const Strings tokens{"{", "}", "[", "]", ",",    ":",  " ",      R"("k")",
                       "0", "1", "-", ".", "null", "\\", R"("k":)"};
  for (const ScanKernels& kernels : supported_scan_kernels()) {
    std::size_t vouched = 0;
    for (std::size_t number = 0; number < tokens.size() * tokens.size() * tokens.size() * tokens.size();
         ++number) {
      std::string line = R"({"x":)";
      for (std::size_t rest = number, left = 4; left > 0; --left, rest /= tokens.size())
        line += tokens[rest % tokens.size()];
      vouched += vouches(kernels.json, line + "}\n", 507 - number % 13) ? 1 : 0;
    }
    EXPECT_GT(vouched, 50);
  }
}

TEST(ScanKernels, PairUpBackslashesAcrossBlocks) {
  for (const ScanKernels& kernels : supported_scan_kernels()) {
    for (const std::size_t count : {1, 2, 3, 4, 63, 64, 65, 600, 601}) {
      for (std::size_t place = 500; place < 510; ++place) {
        const std::string line = R"({"x":")" + std::string(count, '\\') + R"(","k":1})" + "\n";
        EXPECT_EQ(vouches(kernels.json, line, place), count % 2 == 0) << count << " at " << place;
      }
    }
  }
}

TEST(ScanKernels, CountDepthAcrossBlocks) {
  for (const ScanKernels& kernels : supported_scan_kernels()) {
    std::string value = '"' + std::string(1100, 'v') + '"';
    for (std::size_t depth = 1; depth <= scanned_json_depth; ++depth) {
      value.insert(0, R"({"x":)").append(R"(,"k":1})");
      EXPECT_EQ(vouches(kernels.json, value + "\n", 500), depth < scanned_json_depth) << depth;
    }
  }
}

TEST(ScanKernels, ListKeysThatStandCloseTogether) {
  std::string text;
  std::vector<std::size_t> stops;
  while (text.size() + 5 <= window_bytes) {
    for (const std::size_t offset : {0, 3, 4}) stops.push_back(text.size() + offset);
    text += "k= k\n";
  }
  for (const ScanKernels& kernels : supported_scan_kernels())
    EXPECT_EQ(scan(kernels.logfmt, text + text), stops);
}

// A line alone is read in the plain way. A long log of varied lines is scanned.
void expect_same_alone_and_in_a_crowd(const std::string& format,
                                      const std::function<std::string(RandomLines&)>& make) {
  Probe probe =
      Probe().action("go").ids("k").test(TestKind::truth, "y").test(TestKind::has, "a_key_of_many_bytes");
  const ReadOptions options{.format = format, .threads = 1, .skip_bad_lines = true};
  RandomLines random;
  std::string log;
  Strings tests(probe.alphabet.tests.size());
  std::string ids;
  for (int round = 0; round < 3000; ++round) {
    const std::string line =
        (round % 50 == 49 ? random.damage(make(random)) : make(random)) + random.ending();
    const Reading alone = probe.read("log", "\n" + line, options);
    if (!alone.error.empty() && alone.error.find("no line") == std::string::npos) continue;
    if (alone.observations.cut_off || line.starts_with('[')) continue;
    log += line;
    if (alone.origins.empty()) continue;
    for (std::size_t test = 0; test < tests.size(); ++test) tests[test] += alone.tests[test];
    ids += (ids.empty() ? "" : " ") + alone.ids[0];
  }
  const Reading crowd = probe.read("log", log, options);
  EXPECT_EQ(crowd.error, "");
  EXPECT_GT(crowd.origins.size(), 2000);
  EXPECT_EQ(crowd.tests, tests);
  EXPECT_EQ(crowd.ids[0], ids);
  const std::string clash = format == "jsonl" ? "{\"k\":1,\"k\":2}\n" : "k=1 k=2\n";
  EXPECT_TRUE(mentions(probe.read("log", log + clash, options).error, {"twice"}));
}

TEST(LineScanner, ReadsJsonAsSimdjsonDoes) {
  expect_same_alone_and_in_a_crowd("jsonl", [](RandomLines& random) { return random.json(); });
}

TEST(LineScanner, ReadsLogfmtAsThePlainWayDoes) {
  expect_same_alone_and_in_a_crowd("logfmt", [](RandomLines& random) { return random.logfmt(); });
}

}  // namespace
}  // namespace hearsay::log
