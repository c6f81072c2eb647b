// The man page and the completion must offer all that --help does.
#include <gtest/gtest.h>

#include <iterator>
#include <sstream>
#include <vector>

#include "support/process.h"

namespace hearsay::testing {
namespace {

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

std::string complete(const std::string& line) {
  return Scratch()
      .run(". " + source_dir() + "/packaging/completion.bash; COMP_WORDS=(hearsay " + line + R"();
      COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
      _hearsay hearsay "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" "")")
      .out;
}

TEST(Manual, CoversEveryCommandAndOption) {
  const Scratch scratch;
  const Outcome made =
      scratch.run(source_dir() + R"(/packaging/make-man hearsay page && sed 's/\\-/-/g' page)");
  ASSERT_EQ(made.status, 0) << made.err;
  const std::vector<std::string> commands = words_of(complete("''"));
  ASSERT_GE(commands.size(), 9);
  for (const std::string& command : commands) {
    if (command.starts_with("--")) continue;
    const std::size_t start = made.out.find(".SS " + command + "\n");
    ASSERT_NE(start, std::string::npos) << command;
    const std::string section = made.out.substr(start, made.out.find("\n.S", start) - start);
    const std::string offered = complete(command + " -");
    for (const std::string& option :
         words_of(scratch
                      .run("hearsay " + command +
                           " --help | cut -c-30 | grep -v '^  hearsay' | grep -oE -- '--[a-z][a-z-]*'")
                      .out)) {
      EXPECT_TRUE(contains(section, option)) << command << option;
      EXPECT_TRUE(contains(offered, option)) << command << option;
    }
  }
}

TEST(Manual, CompletesCommandsOptionsAndChoicesAndLeavesFilesToBash) {
  EXPECT_EQ(complete("ch"), "check \n");
  EXPECT_EQ(complete("check --fail"), "--fail-fast \n");
  EXPECT_EQ(complete("check --engine ''"), "auto step block \n");
  EXPECT_EQ(complete("check --json ''"), "\n");
}

}  // namespace
}  // namespace hearsay::testing
