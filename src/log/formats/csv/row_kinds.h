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
                          !may_be_name(row.cell(0)) && !(cells.size() > 1 && may_be_name_too(row.cell(1)));
    return is_plain ? Kind::event : of_unusual(row);
  }

 private:
  /// True of the empty cell too.
  bool may_be_name(std::string_view cell) const { return cell.empty() || may_be_name_too(cell); }
  bool may_be_name_too(std::string_view cell) const {
    return (name_sizes_[static_cast<unsigned char>(*cell.data())] >> cell.size() % 64 & 1) != 0;
  }

  Kind of_unusual(CsvRow& row) const;
  bool is_header(CsvRow& row) const;
  void refuse_swallowed_rows(const CsvRow& row) const;

  const CsvHeader& header_;
  const FieldPlan& action_;
  std::array<std::uint64_t, 256> name_sizes_{};  ///< By first byte, a bit for the size of each column's name.
};

}  // namespace hearsay::log
