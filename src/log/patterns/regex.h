// An RE2 pattern with named groups. RE2 is slow to find what groups matched, so a backtracker tries first;
// the answers are RE2's, and so is the linear time.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::log {

/// Cheap to copy, and safe to share between threads.
class Regex {
 public:
  /// Groups are spelt `(?P<name>`, and several may have one name.
  explicit Regex(const std::string& re2_pattern);

  bool ok() const { return error().empty(); }
  const std::string& error() const;

  /// Each once, in the order of their first brackets.
  const std::vector<std::string>& names() const;
  /// A text that every match contains; it may be empty.
  const std::string& required_text() const;

  /// The leftmost match at or after `from`, which may be empty. Then `groups` holds for each name the text of
  /// its first group that matched something.
  std::optional<std::string_view> search(std::string_view text, std::size_t from,
                                         std::vector<std::string_view>& groups) const;

 private:
  struct Engines;
  std::shared_ptr<const Engines> engines_;
};

}  // namespace hearsay::log
