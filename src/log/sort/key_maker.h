// The second pass over one field that events are sorted by: each value becomes bytes that compare as it does.
// No value's bytes begin another's, so the bytes of several fields can simply be joined.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "log/observations.h"
#include "log/sort/survey.h"

namespace hearsay::log {

/// Where the event at hand stands. Called only for a warning or an error.
using Locate = std::function<Location()>;

class KeyMaker {
 public:
  /// Only the first field `follows_file` across midnight or a new year; a later one has its date before it.
  KeyMaker(std::string field, const TimeOptions& options, KeyFindings findings, bool follows_file,
           Observations& observations);

  /// Each file's values must come in its own order. Throws Error for one that is missing, unreadable or
  /// ambiguous.
  void append(std::string_view text, std::size_t file, const Locate& locate, std::string& key);

 private:
  struct FileTimes {
    std::int64_t period = 0;
    std::optional<std::int64_t> previous;  ///< Its place in the period.
  };

  void append_number(std::string_view text, std::string& key) const;
  Instant read_time(std::string_view text);
  void follow(Instant& instant, FileTimes& file, const Locate& locate);
  [[noreturn]] void refuse(std::string_view text, const std::string& expected) const;

  std::string field_;
  std::string format_;
  KeyFindings findings_;
  bool follows_file_;
  Observations* observations_;
  Rfc3339Reader rfc3339_;
  std::vector<FileTimes> files_;
  bool is_first_ = true;
  bool warned_of_zone_ = false;
  bool warned_of_period_ = false;
};

}  // namespace hearsay::log
