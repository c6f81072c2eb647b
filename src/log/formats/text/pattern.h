// Regexes with named groups, written as for ShiViz (JavaScript) or for RE2.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "log/patterns/regex.h"

namespace hearsay::log {

/// One regex or several. Of several, the first that matches a line reads it; if any spans lines, they are
/// alternatives of one regex.
class Pattern {
 public:
  /// `^` and `$` match at line ends. `where` is for errors: an option's name or a file's line.
  Pattern(const std::vector<std::string>& written, const Location& where);

  /// The names of the groups, each once, in the order of their brackets.
  const std::vector<std::string>& names() const { return names_; }
  std::optional<std::size_t> find_group(std::string_view name) const;
  /// Whether it spells out a line break, as `\n` does and `\s` does not.
  bool spans_lines() const { return spans_lines_; }

 private:
  friend class Matches;

  struct Choice {
    Regex regex;
    std::vector<std::size_t> names;  ///< For each of its own, the place among all.
  };

  void add(Regex regex);

  std::vector<Choice> choices_;
  std::vector<std::string> names_;
  bool spans_lines_ = false;
};

/// Goes through the matches in a text that are not empty.
class Matches {
 public:
  explicit Matches(const Pattern& pattern) : pattern_(pattern) {}

  void start(std::string_view text) {
    text_ = text;
    from_ = 0;
    choice_ = nullptr;
  }
  std::optional<std::string_view> next();
  /// Makes the match that begins here, which must be in the text's first line, the next.
  void resume_at(std::size_t begin);

  /// Of the last match, for each of the pattern's names. Empty if it matched nothing.
  const std::vector<std::string_view>& groups() const { return groups_; }

 private:
  std::optional<std::string_view> search(const Regex& regex, std::string_view text,
                                         std::vector<std::string_view>& groups);
  std::optional<std::string_view> search_line(const Pattern::Choice& choice);

  const Pattern& pattern_;
  std::string_view text_;  ///< With several regexes, from the current line on.
  std::size_t from_ = 0;
  std::string_view line_;
  const Pattern::Choice* choice_ = nullptr;  ///< The one that reads `line_`.
  std::vector<std::string_view> groups_;
  std::vector<std::string_view> own_groups_;
};

}  // namespace hearsay::log
