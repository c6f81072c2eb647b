#include "examples/verdicts.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

namespace hearsay::testing {

std::vector<Violation> check_example(const std::string& folder, const std::string& arguments) {
  const Outcome outcome = Scratch().run("cd '" + source_dir() + "/examples/" + folder +
                                        "' && hearsay check --json *.pdl " + arguments);
  std::vector<Violation> violations;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    const nlohmann::json json = nlohmann::json::parse(line);
    if (json["type"] == "violation") violations.push_back({json["rule"], json["file"], json["line"]});
  }
  EXPECT_EQ(outcome.status, violations.empty() ? 0 : 1) << outcome.err;
  return violations;
}

std::string listed(const std::vector<Violation>& violations) {
  std::vector<std::string> entries;
  entries.reserve(violations.size());
  for (const auto& [rule, file, line] : violations)
    entries.push_back(rule + "@" + std::filesystem::path(file).stem().string() + ":" + std::to_string(line));
  std::ranges::sort(entries);
  std::string text;
  for (const std::string& entry : entries) text += (text.empty() ? "" : " ") + entry;
  return text;
}

}  // namespace hearsay::testing
