// A regex with named groups, written as for ShiViz (JavaScript) or for RE2.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace re2 {
class RE2;
}

namespace hearsay::log {

class Pattern {
 public:
  /// `^` and `$` match at line ends. `where` is for errors: an option's name or a file's line.
  Pattern(const std::string& written, const Location& where);

  /// The named groups, in the order of their brackets.
  const std::vector<std::string>& names() const { return names_; }
  std::optional<std::size_t> find_group(std::string_view name) const;
  /// Whether it spells out a line break, as `\n` does and `\s` does not.
  bool spans_lines() const { return spans_lines_; }

  /// The first match at or after `from` that is not empty. Leaves the named groups' texts in `groups`.
  std::optional<std::string_view> search(std::string_view text, std::size_t from,
                                         std::vector<std::string_view>& groups) const;

 private:
  std::shared_ptr<const re2::RE2> regex_;
  std::vector<std::string> names_;
  bool spans_lines_ = false;
};

}  // namespace hearsay::log
