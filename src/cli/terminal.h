// What goes to standard error: warnings, and progress on a terminal.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "base/error.h"

namespace hearsay::cli {

/// With `strict` they are shown as errors. Returns whether that fails the run.
bool print_warnings(const std::vector<Warning>& warnings, bool strict);

void print_note(const std::string& note);

/// One line that rewrites itself, once a run has lasted a second. Silent unless standard error is a terminal.
class Progress {
 public:
  explicit Progress(std::string noun);
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(std::uint64_t count);
  /// Call before writing anything else to the terminal.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  std::string noun_;
  bool enabled_;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point due_ = start_ + std::chrono::seconds(1);
};

}  // namespace hearsay::cli
