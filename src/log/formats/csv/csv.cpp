// CSV and TSV: a header names the fields, and each row below it is an event.
#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <deque>

#include "base/text.h"
#include "log/fields/list_cell.h"
#include "log/formats/csv/decimal_marks.h"
#include "log/formats/csv/header.h"
#include "log/formats/csv/row_kinds.h"
#include "log/formats/csv/rows.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

class CsvParser final : public Parser {
 public:
  CsvParser(const CsvHeader& header, DecimalMarks& marks, bool skips_bad_lines, Collector& collector)
      : header_(header),
        marks_(marks),
        skips_bad_lines_(skips_bad_lines),
        collector_(collector),
        row_(header.separator),
        kinds_(header, collector.plan()) {
    for (std::size_t column = 0; column < header.names.size(); ++column) {
      if (!header.names[column].empty()) collector.note_field_name(header.names[column]);
      for (const std::uint32_t index : collector.plan().slots_named(header.names[column])) {
        const FieldPlan& slot = collector.plan().slots[index];
        const bool sorts_by_fractions = slot.role == FieldPlan::Role::sort_key && header.separator == ';';
        uses_.push_back({column, index, slot.role == FieldPlan::Role::field,
                         slot.compares_numbers || slot.feeds_terms || sorts_by_fractions, slot.is_flag(),
                         slot.marks});
      }
    }
  }

  [[gnu::flatten]] void parse(Chunk& chunk) override {
    if (chunk.last) marks_.finish();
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
    bool reads_numbers = false;
    bool is_flag = false;
    std::uint32_t marks = 0;
  };

  bool is_event(Chunk& chunk, bool is_ended) {
    const RowKinds::Kind kind = kinds_.of(row_);
    if (kind == RowKinds::Kind::event || kind == RowKinds::Kind::no_event)
      return kind == RowKinds::Kind::event;
    if (kind == RowKinds::Kind::short_event && !is_ended) throw last_record_cut_off();
    if (kind == RowKinds::Kind::too_wide && !skips_bad_lines_) refuse_wide_row();
    chunk.odd_lines.add(chunk.line);
    return !skips_bad_lines_;
  }

  [[noreturn, gnu::noinline]] void refuse_wide_row() const {
    const std::string header = header_.line == 0
                                   ? "--columns names "
                                   : "the header on line " + std::to_string(header_.line) + " has ";
    throw no_record({"this row has " + counted(row_.width(), "cell") + ", but " + header +
                         std::to_string(header_.names.size()),
                     "put a cell in double quotes if it holds " + quote({&header_.separator, 1})});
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
    if (use.takes_lists && may_be_list(cell) && collector_.add_list_cell(use.slot, cell)) return;
    if (use.reads_numbers && !read_short_natural(first_word(cell), cell.size()))
      return add_local_number(use, cell);
    collector_.add_padded_text(use.slot, cell);
  }

  [[gnu::noinline]] void add_local_number(const Use& use, std::string_view cell) {
    const FieldPlan& slot = collector_.plan().slots[use.slot];
    // The sorter does not know the separator, so a fourth decimal tells it that 1,250 is a fraction.
    if (slot.role == FieldPlan::Role::sort_key && is_ambiguous_number(cell, false))
      return collector_.add_text(use.slot, std::string(cell) + "0");
    const std::optional<Number> number =
        slot.role == FieldPlan::Role::sort_key ? std::nullopt : marks_.read(use.column, cell);
    // Terms see only the text, so they get 1.250,5 as 1250.5.
    const bool tests_strings = slot.string_scale.ranks != 0 || !slot.patterns.empty();
    if (number && slot.feeds_terms && !tests_strings && read_number(cell) != number)
      return collector_.add_text(use.slot, fmt::format("{}", *number));
    collector_.add_padded_text(use.slot, cell);
    if (number && slot.compares_numbers) collector_.add_reading(use.slot, *number);
  }

  const CsvHeader& header_;
  DecimalMarks& marks_;
  bool skips_bad_lines_;
  Collector& collector_;
  CsvRow row_;
  RowKinds kinds_;
  std::vector<Use> uses_;  ///< By ascending column.
};

class Csv final : public Format {
 public:
  Csv(CsvHeader header, const Context& context)
      : header_(std::move(header)),
        marks_(std::make_unique<DecimalMarks>(header_, context.plan)),
        skips_bad_lines_(context.options.skip_bad_lines) {}

  Splitter splitter() const override {
    return [rows = csv_splitter(header_.separator), &marks = *marks_](std::string_view bytes) {
      const std::size_t whole = rows(bytes);
      return marks.pass(bytes, whole) ? whole : 0;
    };
  }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<CsvParser>(header_, *marks_, skips_bad_lines_, collector);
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
    if (skips_bad_lines_) return bad_lines_warning(file, odd);
    return {{file, odd.first_line},
            counted(odd.lines, "row") + " with fewer cells than the header; this is the first",
            "the absent cells were read as missing fields; remove any such row that is no event"};
  }

 private:
  CsvHeader header_;
  std::unique_ptr<DecimalMarks> marks_;
  bool skips_bad_lines_;
};

bool is_csv(Input& input, const ReadOptions& options) {
  const std::string action = RE2::QuoteMeta(options.action_field.empty() ? "action" : options.action_field);
  return looks_like(whole_first_line(input), "(^|[,;\t|])[ \"]*" + action + "[ \"]*([,;\t|]|$)");
}

std::unique_ptr<Reader> read_rows(SharedContext context, std::unique_ptr<Input> input) {
  CsvHeader header = read_csv_header(*input, *context);
  if (header.names.empty()) header.names.emplace_back();
  for (const FieldPlan& slot : context->plan.slots) {
    if (std::ranges::count(header.names, slot.flat) > 1) {
      throw Error({input->name(), header.line}, "two columns are named " + quote(slot.flat),
                  "rename one of them");
    }
  }
  const std::uint64_t lines_before = header.last_line;
  auto format = std::make_shared<Csv>(std::move(header), *context);
  return read_in_chunks(std::move(context), std::move(input), std::move(format), lines_before);
}

}  // namespace

FormatEntry csv_format() {
  return {.name = "csv",
          .suffixes = {".csv", ".tsv"},
          .guess = is_csv,
          .read = read_rows,
          .options = {"--columns"},
          .sign = FormatEntry::Sign::header_line};
}

}  // namespace hearsay::log
