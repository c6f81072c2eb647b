#include "log/formats/csv/header.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <tuple>

#include "log/fields/local_numbers.h"
#include "log/formats/csv/rows.h"
#include "log/formats/reports.h"
#include "log/input/chunker.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

constexpr std::size_t sample_rows = 40;

struct SampleRow {
  std::vector<std::string> cells;
  std::size_t filled_width = 0;
  std::size_t known_names = 0;  ///< Cells that name something the spec or the options ask for.
  bool names_action = false;
  std::uint64_t line = 0;
  std::uint64_t last_line = 0;
};

/// The file's first rows, as one separator would have them.
struct Sample {
  char separator = ',';
  std::vector<SampleRow> rows;
  std::size_t header = 0;
  std::optional<BadRecord> bad;  ///< What ended the sample.
  std::uint64_t bad_line = 0;

  auto merit() const {
    if (rows.empty()) return std::tuple<std::size_t, bool, std::size_t, std::size_t>{};
    const std::size_t width = rows[header].cells.size();
    const std::size_t alike =
        std::ranges::count(rows, width, [](const SampleRow& row) { return row.cells.size(); });
    return std::tuple(rows[header].known_names, width > 1, alike, width);
  }
};

std::size_t usual_width(const std::vector<SampleRow>& rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  return std::ranges::max_element(counts, {},
                                  [](const auto& entry) { return std::pair(entry.second, entry.first); })
      ->first;
}

std::size_t find_header(const std::vector<SampleRow>& rows) {
  const std::size_t width = usual_width(rows);
  const auto is_title = [&](const SampleRow& row) {
    if (row.cells[0].starts_with('#') && row.cells.size() != width) return true;
    return row.known_names == 0 && row.filled_width == 1 && width > 1;
  };
  const auto first = std::ranges::find_if_not(rows, is_title);
  if (first == rows.end()) return 0;
  // A title with a separator in it looks like a header, but for naming nothing that is asked for.
  const auto named = std::find_if(first, rows.end(), [&](const SampleRow& row) {
    return !is_title(row) &&
           (row.names_action || (row.known_names != 0 && row.filled_width > first->filled_width));
  });
  const bool skips_data = named != rows.end() && named - first > 1 &&
                          first[1].cells.size() == named->cells.size() &&
                          first[1].filled_width >= named->filled_width;
  return (first->known_names != 0 || named == rows.end() || skips_data ? first : named) - rows.begin();
}

SampleRow sample_row(CsvRow& row, const Plan& plan) {
  SampleRow sampled{.filled_width = row.filled_width()};
  for (std::size_t column = 0; column < row.width(); ++column) {
    const std::string& name = sampled.cells.emplace_back(trimmed(row.cell(column)));
    sampled.known_names += plan.slots_named(name).empty() ? 0 : 1;
    sampled.names_action |= name == plan.slots[plan.action_slot].flat;
  }
  return sampled;
}

Sample take_sample(std::string_view text, char separator, const Plan& plan) {
  Sample sample{separator};
  CsvRow row(separator);
  for (std::uint64_t line = 1; !text.empty() && sample.rows.size() < sample_rows; ++line) {
    try {
      row.split(text);
    } catch (const BadRecord& bad) {
      sample.bad = bad;
      sample.bad_line = line;
      break;
    }
    const std::uint64_t first_line = std::exchange(line, line + row.inner_line_breaks());
    text.remove_prefix(std::min(row.text().size() + 1, text.size()));
    if (row.filled_width() == 0) continue;
    SampleRow& sampled = sample.rows.emplace_back(sample_row(row, plan));
    sampled.line = first_line;
    sampled.last_line = line;
  }
  if (!sample.rows.empty()) sample.header = find_header(sample.rows);
  return sample;
}

Sample best_sample(std::string_view head, std::string_view separators, const Plan& plan) {
  const auto recoded = recode_legacy_lines(head);
  const Buffer buffer(recoded ? recoded->text : head);
  std::vector<Sample> samples;
  for (const char separator : separators) samples.push_back(take_sample(buffer.text(), separator, plan));
  return std::move(*std::ranges::max_element(samples, {}, &Sample::merit));
}

bool can_separate(unsigned char c) { return c == '\t' || c == ' ' || (std::ispunct(c) != 0 && c != '"'); }

std::size_t skip_lines(Input& input, std::uint64_t lines) {
  const std::string_view head = input.head();
  std::size_t size = 0;
  for (; lines != 0 && size < head.size(); --lines)
    size = std::min(head.find('\n', size), head.size() - 1) + 1;
  input.skip(size);
  return size;
}

Sample sample_input(Input& input, std::string_view separators, const Context& context) {
  constexpr std::size_t ample_bytes = 1 << 16;
  constexpr std::size_t enough_rows_live = 8;
  std::size_t sampled_bytes = 0;
  while (true) {
    const std::string_view head = input.head();
    // Sampling anew only after real growth keeps the cost linear.
    if (head.size() < ample_bytes || head.size() > 2 * sampled_bytes) {
      Sample sample = best_sample(head.substr(0, head.rfind('\n') + 1), separators, context.plan);
      sampled_bytes = head.size();
      const std::size_t rows = sample.rows.size();
      const bool is_named = rows != 0 && sample.rows[sample.header].known_names != 0;
      if (rows == sample_rows || (rows != 0 && head.size() >= ample_bytes)) return sample;
      if (input.live() && (is_named || rows >= enough_rows_live)) return sample;
    }
    if (head.size() > context.options.limits.line_bytes + ample_bytes) {
      throw located(record_too_long(context.options.limits.line_bytes), {input.name(), 1});
    }
    if (!input.look_further()) return best_sample(input.head(), separators, context.plan);
  }
}

}  // namespace

CsvHeader read_csv_header(Input& input, Context& context) {
  std::string separators = input.name().find(".tsv") == std::string::npos ? ",;\t|" : "\t,;|";
  std::uint64_t lines_before = 0;
  // Excel's way to name the separator.
  if (input.starts_with("sep=")) {
    input.look_at_line();
    if (input.head().size() > 5 && can_separate(input.head()[4])) {
      separators = input.head().substr(4, 1);
      skip_lines(input, ++lines_before);
    }
  }
  Sample sample = sample_input(input, separators, context);
  if (sample.rows.empty()) {
    if (sample.bad) throw located(*sample.bad, {input.name(), lines_before + sample.bad_line});
    return {};
  }
  SampleRow& row = sample.rows[sample.header];
  const std::string_view head = input.head();
  if (const auto recoded = recode_legacy_lines(head.substr(0, skip_lines(input, row.last_line)))) {
    context.warn_of_legacy_encoding({input.name(), lines_before + recoded->first_line + 1});
  }
  CsvHeader header{sample.separator, std::move(row.cells), lines_before + row.line,
                   lines_before + row.last_line};
  header.decimal_commas = std::any_of(
      &row + 1, sample.rows.data() + sample.rows.size(),
      [](const SampleRow& below) { return std::ranges::any_of(below.cells, shows_decimal_comma); });
  return header;
}

}  // namespace hearsay::log
