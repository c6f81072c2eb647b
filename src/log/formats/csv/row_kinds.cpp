#include "log/formats/csv/row_kinds.h"

#include <algorithm>
#include <bit>
#include <set>

namespace hearsay::log {

RowKinds::RowKinds(const CsvHeader& header, const Plan& plan)
    : header_(header), action_(plan.slots[plan.action_slot]) {
  name_sizes_.fill(1);
  for (const std::string& name : header.names) {
    if (name.empty()) continue;
    names_.insert(name);
    // The last cell may still have its CR.
    name_sizes_[static_cast<unsigned char>(name[0])] |=
        std::rotl(std::uint64_t{3}, static_cast<int>(name.size() % word_bits));
  }
}

RowKinds::Kind RowKinds::of_unusual(CsvRow& row) const {
  const std::size_t width = header_.names.size();
  const std::size_t filled = row.filled_width();
  if (filled == 0) return Kind::no_event;
  // An id such as #13 begins a row, while a comment has a space after its mark, or no separator.
  const std::string_view first = row.cell(0);
  if (row.width() != width && first.starts_with('#') &&
      (filled == 1 || first.starts_with("# ") || first.starts_with("##")))
    return Kind::no_event;
  const auto is_name = [&](std::size_t column) {
    return names_.find(trimmed(row.cell(column))) != NameTable::absent;
  };
  const bool may_be_header =
      row.width() != width || first == header_.names[0] || is_name(0) || is_name(width - 1);
  if (may_be_header && is_header(row)) return Kind::no_event;
  if (filled > width) return Kind::too_wide;
  if (row.inner_line_breaks() != 0) refuse_swallowed_rows(row);
  // A header may itself end in separators.
  return row.width() < width && !header_.names[row.width()].empty() ? Kind::short_event : Kind::event;
}

// Files that were joined bring their headers. With one column, an event could well be called as the column
// is.
bool RowKinds::is_header(CsvRow& row) const {
  const std::vector<std::string>& names = header_.names;
  std::set<std::string_view> named;
  std::size_t filled = 0;
  bool is_same = row.width() > 1;
  for (std::size_t column = 0; column < std::max(row.width(), names.size()); ++column) {
    const std::string_view cell = column < row.width() ? trimmed(row.cell(column)) : "";
    is_same &= cell == (column < names.size() ? std::string_view(names[column]) : "");
    filled += cell.empty() ? 0 : 1;
    if (const auto name = std::ranges::find(names, cell); !cell.empty() && name != names.end())
      named.insert(*name);
  }
  if (is_same) return true;
  if (named.size() < 2 || (named.size() < filled && !named.contains(action_.flat))) return false;
  throw BadRecord{"this row is a second header, with other columns or another order than the first",
                  "give each part as a file of its own; --in-sequence reads them as one log"};
}

// A quote that was meant as a character opens a cell, and one some rows below happens to close it. That is
// valid CSV, so it is refused only if each of those lines would be a row, and tabs or an action of the spec
// confirm it.
void RowKinds::refuse_swallowed_rows(const CsvRow& row) const {
  const std::size_t width = header_.names.size();
  const std::size_t action = std::ranges::find(header_.names, action_.flat) - header_.names.begin();
  std::string_view rest = row.text();
  if (width < 2 || rest.find("\"\"") != std::string_view::npos) return;
  bool is_confirmed = header_.separator == '\t';
  for (std::size_t number = 0; number <= row.inner_line_breaks(); ++number) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (trimmed(line).empty()) continue;
    if (static_cast<std::size_t>(std::ranges::count(line, header_.separator)) + 1 != width) return;
    if (number == 0 || action == width) continue;
    for (std::size_t column = 0; column < action; ++column)
      line.remove_prefix(line.find(header_.separator) + 1);
    is_confirmed |=
        action_.strings.find(trimmed(line.substr(0, line.find(header_.separator)))) != NameTable::absent;
  }
  if (!is_confirmed) return;
  throw BadRecord{
      "a quote in this row opens a cell that takes in the rows below it",
      "if the quote is a character, write it as \"\" and put its cell in quotes; if the cell does span "
      "lines, end it with a line break"};
}

}  // namespace hearsay::log
