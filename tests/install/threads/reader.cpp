// Under ThreadSanitizer: worker threads parse chunks while the caller takes runs, describes their events, and
// sometimes leaves early.
#include <gtest/gtest.h>

#include <functional>

#include "log/open.h"

namespace hearsay::log {
namespace {

constexpr std::size_t line_count = 12'000;

struct Spelling {
  std::string file;
  std::string header;
  std::function<std::string(const std::string& key, const std::string& padding)> line;
  ReadOptions options;
};

/// How many events come before the end, or before `most`. Each must have its number as its id.
std::size_t read_with_threads(const Spelling& spelling, std::size_t most, const std::string& last_line = "") {
  Alphabet alphabet;
  alphabet.fields = {{{"k"}}};
  alphabet.tests = {{TestKind::action, "go"}, {TestKind::match, "1.*7", 0}};
  alphabet.families = {{"k", {0}}};
  std::string text = spelling.header;
  for (std::size_t line = 0; line < line_count; ++line) {
    text += spelling.line(std::to_string(line), std::string(200, 'x')) + "\n";
  }
  ReadOptions options = spelling.options;
  options.threads = 4;
  Observations observations;
  const auto reader = open_text(alphabet, spelling.file, text + last_line, options, observations);
  std::size_t events = 0;
  for (Records records; events < most && reader->read(records); events += records.count) {
    if (records.count == 0) continue;
    EXPECT_EQ(records.ids[0].text(records.ids[0].ids[0]), std::to_string(events));
    EXPECT_EQ(records.details->origin(0).action, "go");
  }
  return events;
}

std::vector<Spelling> spellings() {
  return {{"a.jsonl", "",
           [](const auto& key, const auto& padding) {
             return R"({"action":"go","k":)" + key + R"(,"p":")" + padding + "\"}";
           }},
          {"a.csv", "action,k,p\n",
           [](const auto& key, const auto& padding) { return "go," + key + "," + padding; }},
          {"a.log",
           "",
           [](const auto& key, const auto& padding) { return "go " + key + " " + padding; },
           {.patterns = {R"(^(?<action>\w+) (?<k>\d+))"}}}};
}

TEST(Threads, ReadersKeepTheOrderOfTheFile) {
  for (const Spelling& spelling : spellings()) EXPECT_EQ(read_with_threads(spelling, SIZE_MAX), line_count);
}

TEST(Threads, ReadersStopWhileWorkersAreBusy) {
  EXPECT_LT(read_with_threads(spellings()[0], line_count / 2), line_count);
  EXPECT_THROW(read_with_threads(spellings()[0], SIZE_MAX, "{]\n{}\n"), Error);
}

}  // namespace
}  // namespace hearsay::log
