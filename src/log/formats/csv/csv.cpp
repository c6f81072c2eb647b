// CSV and TSV: a header names the fields, and each row below it is an event.
#include <re2/re2.h>

#include <algorithm>
#include <deque>

#include "base/text.h"
#include "log/fields/list_cell.h"
#include "log/fields/local_numbers.h"
#include "log/formats/csv/header.h"
#include "log/formats/csv/rows.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

class CsvParser final : public Parser {
 public:
  CsvParser(const CsvHeader& header, Collector& collector)
      : header_(header), collector_(collector), row_(header.separator) {
    for (std::size_t column = 0; column < header.names.size(); ++column) {
      if (!header.names[column].empty()) collector.note_field_name(header.names[column]);
      for (const std::uint32_t index : collector.plan().slots_named(header.names[column])) {
        const FieldPlan& slot = collector.plan().slots[index];
        uses_.push_back({column, index, slot.role == FieldPlan::Role::field, slot.compares_numbers,
                         slot.is_flag(), slot.marks});
      }
    }
  }

  [[gnu::flatten]] void parse(Chunk& chunk) override {
    for (std::string_view rest = chunk.text; !rest.empty();) {
      if (rest.front() == byte_order_mark.front() && rest.starts_with(byte_order_mark)) {
        rest.remove_prefix(byte_order_mark.size());
      }
      row_.split(rest);
      const std::string_view text = row_.text();
      const bool is_ended = text.size() != rest.size();
      if (is_event(chunk, is_ended)) {
        add_cells();
        chunk.end_record(collector_, text.data(), text.data() + text.size());
      }
      const std::size_t line_break = is_ended ? 1 : 0;
      chunk.line += row_.inner_line_breaks() + line_break;
      rest.remove_prefix(text.size() + line_break);
    }
  }

 private:
  struct Use {
    std::size_t column = 0;
    std::uint32_t slot = 0;
    bool takes_lists = false;
    bool compares_numbers = false;
    bool is_flag = false;
    std::uint32_t marks = 0;
  };

  // Empty rows, comments and the repeated headers of joined files are no events.
  bool is_event(Chunk& chunk, bool is_ended) {
    const std::string_view first = row_.cell(0);
    if (first.empty() && row_.filled_width() == 0) return false;
    const std::size_t width = header_.names.size();
    if (row_.width() == width) return first != header_.names[0] || !repeats_header();
    if (first.starts_with('#')) return false;
    if (row_.filled_width() > width) {
      throw BadRecord{"this row has " + counted(row_.width(), "cell") + ", but the header on line " +
                          std::to_string(header_.line) + " has " + std::to_string(width),
                      "put a cell in double quotes if it holds " + quote({&header_.separator, 1})};
    }
    // A header may itself end in separators.
    if (row_.width() < width && !header_.names[row_.width()].empty()) {
      if (!is_ended) throw last_record_cut_off();
      chunk.odd_lines.add(chunk.line);
    }
    return true;
  }

  bool repeats_header() {
    for (std::size_t column = 0; column < row_.width(); ++column) {
      if (trimmed(row_.cell(column)) != header_.names[column]) return false;
    }
    // With one column, an event could well be called as the column is.
    return row_.width() > 1;
  }

  void add_cells() {
    const std::span<const std::string_view> written = row_.written_cells();
    for (const Use& use : uses_) {
      if (use.column >= written.size()) break;
      if (use.is_flag && collector_.add_padded_flag(use.marks, written[use.column])) continue;
      add_cell(use, row_.cell(use.column));
    }
  }

  void add_cell(const Use& use, std::string_view cell) {
    if (cell.empty()) return;
    if (cell.front() == '[' && use.takes_lists && list_.read(cell))
      return collector_.add(use.slot, list_.value());
    collector_.add_padded_text(use.slot, cell);
    if (use.compares_numbers && !read_short_natural(first_word(cell), cell.size())) {
      // Semicolons separate cells where commas are taken for decimals.
      const bool decimal_commas =
          header_.decimal_commas || (header_.separator == ';' && cell.find(',') != std::string_view::npos);
      if (const auto number = read_local_number(cell, decimal_commas))
        collector_.add_reading(use.slot, *number);
    }
  }

  const CsvHeader& header_;
  Collector& collector_;
  CsvRow row_;
  ListCell list_;
  std::vector<Use> uses_;  ///< By ascending column.
};

class Csv final : public Format {
 public:
  explicit Csv(CsvHeader header) : header_(std::move(header)) {}

  Splitter splitter() const override { return csv_splitter(header_.separator); }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<CsvParser>(header_, collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    CsvRow row(header_.separator);
    row.split(chunk.substr(place.begin));
    std::deque<std::string> cells;
    Values values;
    open_value(values, Value::Kind::object);
    for (std::size_t column = 0; column < std::min(row.width(), header_.names.size()); ++column) {
      const std::string& cell = cells.emplace_back(row.cell(column));
      if (!cell.empty()) values.push_back(Value::of_text(cell, header_.names[column]));
    }
    close_value(values, 0);
    visit(values[0]);
  }

  Warning odd_lines_warning(const std::string& file, const OddLines& odd) const override {
    return {{file, odd.first_line},
            counted(odd.lines, "row") + " with fewer cells than the header; this is the first",
            "the absent cells were read as missing fields; remove any such row that is no event"};
  }

 private:
  CsvHeader header_;
};

bool is_csv(Input& input, const ReadOptions& options) {
  const std::string action = RE2::QuoteMeta(options.action_field.empty() ? "action" : options.action_field);
  return looks_like(first_line(input), "(^|[,;\t|])[ \"]*" + action + "[ \"]*([,;\t|]|$)");
}

}  // namespace

std::unique_ptr<Reader> read_csv(SharedContext context, std::unique_ptr<Input> input) {
  CsvHeader header = read_csv_header(*input, *context);
  if (header.names.empty()) header.names.emplace_back();
  for (const FieldPlan& slot : context->plan.slots) {
    if (std::ranges::count(header.names, slot.flat) > 1) {
      throw Error({input->name(), header.line}, "two columns are named " + quote(slot.flat),
                  "rename one of them");
    }
  }
  const std::uint64_t lines_before = header.last_line;
  return read_in_chunks(std::move(context), std::move(input), std::make_shared<Csv>(std::move(header)),
                        lines_before);
}

FormatEntry csv_format() {
  return {.name = "csv", .suffixes = {".csv", ".tsv"}, .guess = is_csv, .read = read_csv};
}

}  // namespace hearsay::log
