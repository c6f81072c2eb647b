#include "log/formats/text/matches.h"

#include <algorithm>

#include "base/interrupt.h"
#include "base/text.h"
#include "log/formats/reports.h"

namespace hearsay::log {

std::string_view whole_lines(std::string_view match, std::string_view text) {
  // Many matches in one endless line must not each cost its length.
  constexpr std::size_t reach = 1 << 14;
  const std::size_t begin = match.data() - text.data();
  const std::string_view before = text.substr(0, begin).substr(begin - std::min(begin, reach));
  const std::string_view after = text.substr(begin + match.size(), reach);
  const std::size_t lead = before.size() - (before.rfind('\n') + 1);
  const std::size_t trail = std::min(after.find('\n'), after.size());
  if (lead == reach || trail == reach) return match;
  return text.substr(begin - lead, lead + match.size() + trail);
}

/// Moves through a file, counting its lines.
struct MatchTable::Cursor {
  /// Passes text that belongs to no match. The rest of a line that a match touches is not reported.
  void skip_to(const char* target) {
    while (at < target) {
      const char* stop = std::find(at, target, '\n');
      const bool starts_line = at == file.text().data() || at[-1] == '\n';
      const bool ends_line = *stop == '\n' || stop == file.text().data() + file.text().size();
      if (const std::string_view text = trimmed({at, stop}); starts_line && ends_line && !text.empty()) {
        odd_lines.add(line);
        if (unmatched) unmatched(text, {file.name, line});
      }
      pass_to(stop == target ? target : stop + 1);
    }
  }

  void pass_to(const char* target) { line += std::count(std::exchange(at, target), target, '\n'); }

  const File& file;
  const UnmatchedLine& unmatched;
  const char* at = file.text().data();
  std::uint64_t line = 1;
  std::uint64_t events = 0;
  OddLines odd_lines;
};

MatchTable::Execution MatchTable::search_execution(std::string_view text, Cursor& cursor) {
  const Pattern& pattern = patterns_.back();
  Execution execution;
  Matches matches(pattern);
  matches.start(text);
  while (const auto match = matches.next()) {
    if (interrupt_requested()) throw Interrupted();
    const std::string_view shown = trimmed(*match);
    cursor.skip_to(match->data());
    if (!shown.empty()) {
      cursor.pass_to(shown.data());
      execution.push_back(
          {&cursor.file, cursor.line, ++cursor.events, trimmed(whole_lines(shown, text)), matches_.size()});
      matches_.push_back({&pattern, groups_.size()});
      groups_.insert(groups_.end(), matches.groups().begin(), matches.groups().end());
    }
    cursor.pass_to(match->data() + match->size());
  }
  cursor.skip_to(text.data() + text.size());
  return execution;
}

void MatchTable::search(const File& file, std::uint64_t first_line, const Pattern& pattern,
                        const std::optional<Pattern>& delimiter, Observations& observations,
                        const UnmatchedLine& unmatched) {
  patterns_.push_back(pattern);
  Cursor cursor{file, unmatched};
  const char* end = file.text().data() + file.text().size();
  while (cursor.line < first_line && cursor.at != end)
    cursor.pass_to(std::min(std::find(cursor.at, end, '\n') + 1, end));
  std::optional<Matches> boundaries;
  if (delimiter) boundaries.emplace(*delimiter).start({cursor.at, end});
  for (std::size_t index = 0; cursor.at != end;) {
    const auto found = boundaries ? boundaries->next() : std::nullopt;
    const std::string_view boundary = found.value_or(file.text().substr(file.text().size()));
    const Execution execution = search_execution({cursor.at, boundary.data()}, cursor);
    cursor.pass_to(boundary.data() + boundary.size());
    if (execution.empty()) continue;
    executions_.resize(std::max(executions_.size(), index + 1));
    executions_[index].insert(executions_[index].end(), execution.begin(), execution.end());
    ++index;
  }
  if (cursor.odd_lines.lines == 0) return;
  if (cursor.events == 0) throw nothing_matches({file.name, cursor.odd_lines.first_line});
  observations.warnings.push_back(unmatched_warning(file.name, cursor.odd_lines));
}

std::vector<MatchTable::Execution> MatchTable::take_executions(std::size_t wanted, const std::string& name) {
  if (wanted == 0) return std::move(executions_);
  if (wanted > executions_.size()) throw no_such_execution(name, wanted, executions_.size());
  return {std::move(executions_[wanted - 1])};
}

void MatchTable::append_execution(const Execution& execution) {
  rows.insert(rows.end(), execution.begin(), execution.end());
  rows.back().ends_execution = true;
}

std::string_view MatchTable::group(const Row& row, std::string_view name) const {
  const Match& match = matches_[row.data];
  const std::optional<std::size_t> index = match.pattern->find_group(name);
  return index ? groups_[match.first_group + *index] : std::string_view();
}

std::optional<Value> MatchTable::describe(const Row& row, Values& values) const {
  const Match& match = matches_[row.data];
  const std::vector<std::string>& names = match.pattern->names();
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::string_view text = groups_[match.first_group + index];
    if (!text.empty()) values.push_back(Value::of_text(text, names[index]));
  }
  return std::nullopt;
}

}  // namespace hearsay::log
