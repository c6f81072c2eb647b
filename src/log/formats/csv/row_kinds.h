// Tells the events of a CSV file from its comments, its repeated headers and its damaged rows.
#pragma once

#include <array>
#include <cstdint>

#include "log/fields/plan.h"
#include "log/formats/csv/header.h"
#include "log/formats/csv/rows.h"

namespace hearsay::log {

class RowKinds {
 public:
  enum class Kind : std::uint8_t { event, short_event, no_event, too_wide };

  RowKinds(const CsvHeader& header, const Plan& plan);

  /// Throws BadRecord for a row that would be misread.
  Kind of(CsvRow& row) const {
    const std::span<const std::string_view> cells = row.written_cells();
    const bool is_plain = cells.size() == header_.names.size() && row.inner_line_breaks() == 0 &&
                          name_bit(row.cell(0)) == 0 && (name_bit(cells.back()) == 0 || cells.back().empty());
    return is_plain ? Kind::event : of_unusual(row);
  }

 private:
  /// 0 if the padded cell is not empty, and cannot be a column's name.
  std::uint64_t name_bit(std::string_view cell) const {
    return name_sizes_[static_cast<unsigned char>(*cell.data())] >> cell.size() % word_bits & 1;
  }

  [[gnu::noinline]] Kind of_unusual(CsvRow& row) const;
  bool is_header(CsvRow& row) const;
  void refuse_swallowed_rows(const CsvRow& row) const;

  const CsvHeader& header_;
  const FieldPlan& action_;
  NameTable names_;
  std::array<std::uint64_t, 256> name_sizes_{};  ///< By first byte, a bit for the size of each column's name.
};

}  // namespace hearsay::log
