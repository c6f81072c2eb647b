// Checks an example as a user would, and gives its verdicts in short.
#pragma once

#include <string>
#include <vector>

#include "support/process.h"

namespace hearsay::testing {

struct Violation {
  std::string rule;
  std::string file;
  std::size_t line = 0;
};

/// Runs `hearsay check --json` in the example's folder.
std::vector<Violation> check_example(const std::string& folder, const std::string& arguments);

/// "rule@file:line", sorted and joined by spaces. Files lose their folders and suffixes.
std::string listed(const std::vector<Violation>& violations);

}  // namespace hearsay::testing
