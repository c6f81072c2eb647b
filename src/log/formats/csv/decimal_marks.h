// Whether 1,234 and 1.234 are fractions is told by the other numbers of their column in the first rows.
//
// The rows are shown here in order before they are parsed. What a parser makes of a cell must not depend on
// how many later rows have been shown, so a row that needs them is held back.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/formats/csv/header.h"

namespace hearsay::log {

/// Whether read_local_number() refuses the cell.
bool is_ambiguous_number(std::string_view cell, bool decimal_commas);

class DecimalMarks {
 public:
  DecimalMarks(const CsvHeader& header, const Plan& plan);

  /// Takes the next bytes of the file, in which whole rows end at `whole`. False if the rows so far must
  /// wait.
  bool pass(std::string_view bytes, std::size_t whole);
  /// Takes the file's last row, which no line break ends.
  void finish();

  /// Like read_local_number(). Any thread may call it.
  std::optional<Number> read(std::size_t column, std::string_view cell) const;

 private:
  enum class Evidence : std::uint8_t { none, commas, points, points_then_commas };

  void take_rows(std::size_t size);
  void take_cell(std::size_t column, std::string_view cell);

  char separator_;
  std::vector<std::size_t> columns_;  ///< Those that the spec compares with numbers.
  std::vector<std::atomic<Evidence>> evidence_;
  std::vector<std::size_t> waiting_;  ///< Columns with a number that no evidence has settled yet.
  std::size_t rows_left_;
  std::string unread_;
};

}  // namespace hearsay::log
