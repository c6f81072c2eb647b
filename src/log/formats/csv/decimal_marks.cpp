#include "log/formats/csv/decimal_marks.h"

#include <algorithm>

#include "log/fields/local_numbers.h"
#include "log/formats/csv/rows.h"
#include "log/input/chunker.h"

namespace hearsay::log {

bool is_ambiguous_number(std::string_view cell, bool decimal_commas) {
  try {
    read_local_number(cell, decimal_commas);
    return false;
  } catch (const BadRecord&) {
    return true;
  }
}

DecimalMarks::DecimalMarks(const CsvHeader& header, const Plan& plan)
    : separator_(header.separator), evidence_(header.names.size()) {
  for (std::size_t column = 0; column < header.names.size(); ++column) {
    const auto compares = [&](std::uint32_t slot) {
      return plan.slots[slot].compares_numbers || plan.slots[slot].feeds_terms;
    };
    if (std::ranges::any_of(plan.slots_named(header.names[column]), compares)) columns_.push_back(column);
  }
  rows_left_ = columns_.empty() ? 0 : csv_sample_rows;
}

bool DecimalMarks::pass(std::string_view bytes, std::size_t whole) {
  if (rows_left_ == 0) return true;
  unread_ += bytes;
  if (whole != 0) take_rows(unread_.size() - bytes.size() + whole);
  return rows_left_ == 0 || waiting_.empty();
}

void DecimalMarks::finish() {
  if (rows_left_ != 0) take_rows(unread_.size());
}

void DecimalMarks::take_rows(std::size_t size) {
  const Buffer buffer(std::string_view(unread_).substr(0, size));
  unread_.erase(0, size);
  CsvRow row(separator_);
  try {
    for (std::string_view rest = buffer.text(); !rest.empty() && rows_left_ != 0; --rows_left_) {
      row.split(rest);
      rest.remove_prefix(std::min(row.text().size() + 1, rest.size()));
      for (const std::size_t column : columns_) {
        if (column < row.width()) take_cell(column, row.cell(column));
      }
    }
  } catch (const BadRecord&) {
    rows_left_ = 0;  // The parser reports it.
  }
}

void DecimalMarks::take_cell(std::size_t column, std::string_view cell) {
  std::atomic<Evidence>& evidence = evidence_[column];
  if (shows_decimal_comma(cell)) {
    if (evidence == Evidence::points) evidence = Evidence::points_then_commas;
    if (evidence == Evidence::none) evidence = Evidence::commas;
  } else if (evidence == Evidence::none && is_ambiguous_number(cell, true)) {
    evidence = Evidence::points;
  } else if (separator_ != ';' && is_ambiguous_number(cell, false)) {
    waiting_.push_back(column);
  }
  if (evidence != Evidence::none) std::erase(waiting_, column);
}

std::optional<Number> DecimalMarks::read(std::size_t column, std::string_view cell) const {
  const Evidence evidence = evidence_[column].load(std::memory_order_relaxed);
  if (evidence == Evidence::points_then_commas && shows_decimal_comma(cell)) {
    throw BadRecord{
        "the number " + quote(cell) +
            " has a decimal comma, which makes an earlier one such as 1.234 in its column ambiguous",
        "save the file with no marks between thousands, and one kind of decimal mark"};
  }
  // Semicolons separate cells where commas are taken for decimals.
  return read_local_number(
      cell, evidence == Evidence::commas || (separator_ == ';' && cell.find(',') != std::string_view::npos));
}

}  // namespace hearsay::log
