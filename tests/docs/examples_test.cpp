// Runs the examples in the README and the docs. docs/architecture.md describes the blocks.
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <sstream>

#include "spec/lower.h"
#include "spec/parse.h"
#include "support/process.h"

namespace hearsay::testing {
namespace {

using Lines = std::vector<std::string>;

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);)
    lines.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
  return lines;
}

std::string joined(const Lines& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text;
}

bool matches(std::span<const std::string> expected, std::span<const std::string> actual) {
  if (expected.empty()) return actual.empty();
  const bool gap = expected[0] == "...";
  if (gap && matches(expected.subspan(1), actual)) return true;
  return !actual.empty() && (gap || expected[0] == actual[0]) &&
         matches(expected.subspan(gap ? 0 : 1), actual.subspan(1));
}

/// The exit status that goes with what a command printed.
int status_implied(const std::string& command, const std::string& output) {
  static const RE2 judges(R"(hearsay(-mpi)? (check|prove) [^|;]*$)");
  static const RE2 error(R"((?m)(^|: )error: )");
  static const RE2 violation(R"re(\d of [\d,]+ violated|: refuted by |"type":"(violation|assumption)"|)re"
                             R"re("holds":false|"rules":\{[^}]*":[1-9]|"finals":\{[^}]*":false|<failure)re");
  if (RE2::PartialMatch(output, error)) return 2;
  return RE2::PartialMatch(command, judges) && RE2::PartialMatch(output, violation) ? 1 : 0;
}

void run_console(const Scratch& scratch, const Lines& block) {
  for (auto line = block.begin(); line != block.end();) {
    ASSERT_TRUE(line->starts_with("$ ")) << *line;
    std::string command = line++->substr(2);
    while (command.ends_with('\\') && line != block.end()) command += "\n" + *line++;
    const auto next =
        std::find_if(line, block.end(), [](const std::string& text) { return text.starts_with("$ "); });
    Lines expected(std::exchange(line, next), next);
    while (!expected.empty() && expected.back().empty()) expected.pop_back();
    const Outcome outcome = scratch.run("exec 2>&1\n" + command);
    const std::string& output = outcome.out;
    int status = status_implied(command, output);
    if (block.end() - line >= 2 && *line == "$ echo $?") {
      status = std::stoi(line[1]);
      line += 2;
    }
    EXPECT_EQ(outcome.status, status) << "$ " << command << "\n"
                                      << output << "-- `$ echo $?` can state the status";
    Lines actual = lines_of(output);
    while (!actual.empty() && actual.back().empty()) actual.pop_back();
    EXPECT_TRUE(matches(expected, actual)) << "$ " << command << "\n"
                                           << output << "-- the page says:\n"
                                           << joined(expected);
  }
}

Lines pages() {
  Lines found{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_dir() + "/docs")) {
    if (entry.path().extension() == ".md") found.push_back("docs/" + entry.path().filename().string());
  }
  std::ranges::sort(found);
  return found;
}

class Page : public ::testing::TestWithParam<std::string> {};

TEST_P(Page, ExamplesRunAsShown) {
  const Scratch scratch;
  std::filesystem::copy(source_dir() + "/examples", scratch.path("examples"),
                        std::filesystem::copy_options::recursive);
  std::filesystem::create_directory_symlink(binary_dir(), scratch.path("build"));
  const Lines lines = lines_of(read_file(source_dir() + "/" + GetParam()));
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (!line->starts_with("```")) continue;
    const std::string info = line->substr(3);
    const auto end = std::find(line + 1, lines.end(), "```");
    ASSERT_NE(end, lines.end()) << "a block never ends";
    const Lines block(std::exchange(line, end) + 1, end);
    if (const std::size_t at = info.find("file="); at != std::string::npos)
      scratch.write(info.substr(at + 5), joined(block));
    if (info.starts_with("pdl")) spec::lower(spec::parse(GetParam(), joined(block)));
    if (info == "console") run_console(scratch, block);
  }
}

TEST_P(Page, LinksLeadToFiles) {
  const std::filesystem::path page = source_dir() + "/" + GetParam();
  const std::string text = read_file(page);
  for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
    const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
    const bool is_link =
        target.find('.') != std::string::npos && target.find_first_of(" \n:(*\\") == std::string::npos;
    EXPECT_TRUE(!is_link || std::filesystem::exists(page.parent_path() / target)) << target;
  }
}

INSTANTIATE_TEST_SUITE_P(Docs, Page, ::testing::ValuesIn(pages()), [](const auto& page) {
  std::string name = std::filesystem::path(page.param).stem();
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST(Examples, GoodLogsPassAndBadOnesFailWithoutWarnings) {
  const Scratch scratch;
  for (const char* name : {"commit", "figure2", "locks", "orders"}) {
    const std::string check =
        "cd '" + source_dir() + "/examples/" + name + "' && hearsay check --strict *.pdl ";
    EXPECT_EQ(scratch.run(check + "good.*").status, 0) << name;
    EXPECT_EQ(scratch.run(check + "bad.*").status, 1) << name;
  }
}

TEST(Help, EveryCommandHasAnExample) {
  const Scratch scratch;
  for (const std::string command : {"", "check", "label", "view", "compile", "localize", "synth", "prove"}) {
    EXPECT_TRUE(contains(scratch.run("hearsay " + command + " --help").out, "Example:\n  hearsay " + command))
        << command;
  }
}

}  // namespace
}  // namespace hearsay::testing
