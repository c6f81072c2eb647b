#include "log/formats/csv/header.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <tuple>

#include "log/formats/csv/rows.h"
#include "log/formats/reports.h"
#include "log/input/chunker.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

constexpr std::size_t ample_bytes = 1 << 16;
/// Where there is one column, no character separates cells.
constexpr char no_separator = '\x1F';

struct SampleRow {
  std::vector<std::string> cells;
  std::size_t filled_width = 0;
  std::size_t known_names = 0;  ///< Cells that name something the spec or the options ask for.
  bool names_action = false;
  std::uint64_t line = 0;
  std::uint64_t last_line = 0;
  std::size_t end = 0;  ///< In the sampled text.

  bool is_comment() const { return cells[0].starts_with('#') && cells[0] != "#"; }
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
  const std::size_t size = text.size();
  for (std::uint64_t line = 1; !text.empty() && sample.rows.size() < csv_sample_rows; ++line) {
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
    sampled.end = size - text.size();
  }
  return sample;
}

std::vector<Sample> take_samples(std::string_view head, std::string_view separators, const Plan& plan) {
  const auto recoded = recode_legacy_lines(head);
  const Buffer buffer(recoded ? recoded->text : head);
  std::vector<Sample> samples;
  for (const char separator : separators) samples.push_back(take_sample(buffer.text(), separator, plan));
  return samples;
}

Sample best_sample(std::vector<Sample> samples, std::uint64_t last_line) {
  for (Sample& sample : samples) {
    std::erase_if(sample.rows, [&](const SampleRow& row) { return row.last_line > last_line; });
    if (!sample.rows.empty()) sample.header = find_header(sample.rows);
  }
  return std::move(*std::ranges::max_element(samples, {}, &Sample::merit));
}

// The fewest lines that settle the header, so that it does not matter how many more have arrived.
std::optional<Sample> settled_sample(const std::vector<Sample>& samples) {
  std::set<std::uint64_t> row_ends;
  for (const Sample& sample : samples) {
    for (const SampleRow& row : sample.rows) row_ends.insert(row.last_line);
  }
  for (const std::uint64_t last_line : row_ends) {
    Sample best = best_sample(samples, last_line);
    if (best.rows.empty()) continue;
    const SampleRow& header = best.rows[best.header];
    if ((header.known_names != 0 && !header.is_comment()) || best.rows.size() == csv_sample_rows ||
        best.rows.back().end >= ample_bytes)
      return best;
  }
  return std::nullopt;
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

/// Lengthens the head until `decide(samples)` gives a sample, or else takes `at_end(samples)`.
template <class Decide, class AtEnd>
Sample sample_input(Input& input, std::string_view separators, const Context& context, Decide&& decide,
                    AtEnd&& at_end) {
  std::size_t sampled_bytes = 0;
  while (true) {
    const std::string_view head = input.head();
    // Sampling anew only after real growth keeps the cost linear.
    if (head.size() < ample_bytes || head.size() > 2 * sampled_bytes) {
      const std::vector<Sample> samples =
          take_samples(head.substr(0, head.rfind('\n') + 1), separators, context.plan);
      if (std::optional<Sample> sample = decide(samples)) return std::move(*sample);
      sampled_bytes = head.size();
      if (head.size() > 4 * ample_bytes && !samples[0].rows.empty()) return at_end(samples);
    }
    if (head.size() > context.options.limits.line_bytes + ample_bytes) {
      throw located(record_too_long(context.options.limits.line_bytes), {input.name(), 1});
    }
    if (input.look_further()) continue;
    const std::vector<Sample> samples = take_samples(input.head(), separators, context.plan);
    return decide(samples).value_or(at_end(samples));
  }
}

// The separator is the one that gives the first row as many cells as there are names, or else the most.
CsvHeader given_header(Input& input, std::string_view separators, const Context& context) {
  CsvHeader header;
  CsvRow names(',');
  const Buffer columns(context.options.columns);
  try {
    names.split(columns.text());
  } catch (const BadRecord&) {
    throw Error({"--columns"}, "a quote is misplaced", "write the names as a CSV header would have them");
  }
  for (std::size_t column = 0; column < names.width(); ++column)
    header.names.emplace_back(names.cell(column));
  const auto fit = [&](const Sample& sample) {
    const auto row = std::ranges::find_if(sample.rows, [](const SampleRow& one) {
      return !one.cells[0].starts_with("# ") && one.cells.size() > 1;
    });
    if (row == sample.rows.end()) return std::tuple<std::int64_t, bool, std::size_t>(INT64_MIN, false, 0);
    return std::tuple(-static_cast<std::int64_t>(row->line), row->cells.size() == names.width(),
                      row->cells.size());
  };
  const auto best = [&](const std::vector<Sample>& samples) {
    return *std::ranges::max_element(samples, {}, fit);
  };
  const auto decide = [&](const std::vector<Sample>& samples) {
    Sample sample = best(samples);
    const bool is_settled =
        std::get<2>(fit(sample)) != 0 || names.width() == 1 || sample.rows.size() == csv_sample_rows;
    return is_settled ? std::optional(std::move(sample)) : std::nullopt;
  };
  header.separator = sample_input(input, separators, context, decide, best).separator;
  return header;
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
  if (!context.options.columns.empty()) {
    CsvHeader header = given_header(input, separators, context);
    header.last_line = lines_before;
    return header;
  }
  Sample sample =
      sample_input(input, separators, context, settled_sample,
                   [](const std::vector<Sample>& samples) { return best_sample(samples, UINT64_MAX); });
  if (sample.rows.empty()) {
    if (sample.bad) throw located(*sample.bad, {input.name(), lines_before + sample.bad_line});
    return {};
  }
  SampleRow& row = sample.rows[sample.header];
  const std::string_view head = input.head();
  if (const auto recoded = recode_legacy_lines(head.substr(0, skip_lines(input, row.last_line)))) {
    context.warn_of_legacy_encoding({input.name(), lines_before + recoded->first_line + 1});
  }
  const bool has_one_column = row.cells.size() == 1 && row.known_names != 0 && separators.size() > 1;
  return {has_one_column ? no_separator : sample.separator, std::move(row.cells), lines_before + row.line,
          lines_before + row.last_line};
}

}  // namespace hearsay::log
