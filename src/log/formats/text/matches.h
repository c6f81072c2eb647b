// The matches of a pattern that may span lines, in files that a delimiter may split into executions.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "log/formats/format.h"
#include "log/formats/table.h"
#include "log/formats/text/pattern.h"

namespace hearsay::log {

/// The lines of `text` that a match in it touches, as reports show them; the match alone if they are very
/// long.
std::string_view whole_lines(std::string_view match, std::string_view text);

/// A row's `data` numbers its match.
class MatchTable : public Table {
 public:
  using Execution = std::vector<Row>;
  using UnmatchedLine = std::function<void(std::string_view text, const Location& location)>;

  /// Searches a file from the start of its line `first_line`, and warns of the lines that no match touches.
  /// Its n-th execution that has events joins the n-th of every other file.
  void search(const File& file, std::uint64_t first_line, const Pattern& pattern,
              const std::optional<Pattern>& delimiter, Observations& observations,
              const UnmatchedLine& unmatched = {});

  /// Those of the executions found that --execution asks for.
  std::vector<Execution> take_executions(std::size_t wanted, const std::string& name);
  void append_execution(const Execution& execution);

  /// Empty if the pattern has no such group, or it matched nothing.
  std::string_view group(const Row& row, std::string_view name) const;

  std::optional<Value> describe(const Row& row, Values& values) const override;

 private:
  struct Match {
    const Pattern* pattern = nullptr;
    std::size_t first_group = 0;
  };
  struct Cursor;

  Execution search_execution(std::string_view text, Cursor& cursor);

  std::deque<Pattern> patterns_;
  std::vector<Match> matches_;
  std::vector<std::string_view> groups_;
  std::vector<Execution> executions_;
};

}  // namespace hearsay::log
