#include "log/formats/csv/rows.h"

#include <algorithm>

#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

constexpr std::size_t window = 64;
static_assert(window <= padding);

/// A bit for each separator, quote and line break among the next 64 bytes.
std::uint64_t find_stops(const char* at, char separator) {
  std::uint64_t stops = 0;
#pragma GCC unroll 4
  for (std::size_t offset = 0; offset < window; offset += Sixteen::size) {
    stops |= std::uint64_t{Sixteen(at + offset).any_of(separator, '"', '\n')} << offset;
  }
  return stops;
}

bool is_blank(char c, char separator) { return c != separator && (c == ' ' || c == '\t' || c == '\r'); }

// A quote opens a cell only at its start; elsewhere it is a character like any other.
class QuoteTracker {
 public:
  explicit QuoteTracker(char separator) : separator_(separator) {}

  std::size_t operator()(std::string_view bytes) {
    std::size_t whole = 0;
    for (std::size_t at = 0; at < bytes.size();) {
      const std::size_t quote = std::min(bytes.find('"', at), bytes.size());
      if (state_ != State::quoted && quote != at) {
        const std::string_view plain = bytes.substr(at, quote - at);
        if (const std::size_t line_break = plain.rfind('\n'); line_break != std::string_view::npos) {
          whole = at + line_break + 1;
          row_start_.clear();
        }
        note_start(plain.substr(plain.rfind('\n') + 1));
        pass(plain);
      }
      if (quote != bytes.size()) note_start("\"");
      if (quote != bytes.size() && state_ != State::bare && row_start_ != csv_comment_start) {
        // After a closing quote, another one reopens the cell: the pair stands for a quote.
        state_ = state_ == State::quoted ? State::cell_start : State::quoted;
      }
      at = quote + 1;
    }
    return whole;
  }

 private:
  enum class State { cell_start, bare, quoted };

  void note_start(std::string_view text) {
    if (row_start_.size() < csv_comment_start.size())
      row_start_ += text.substr(0, csv_comment_start.size() - row_start_.size());
  }

  void pass(std::string_view plain) {
    while (!plain.empty() && is_blank(plain.back(), separator_)) plain.remove_suffix(1);
    if (plain.empty()) return;
    state_ = plain.back() == separator_ || plain.back() == '\n' ? State::cell_start : State::bare;
  }

  char separator_;
  State state_ = State::cell_start;
  std::string row_start_;
};

}  // namespace

// A row that may be a comment ends with its line, and if its quotes make no sense, it is one cell.
void CsvRow::split_comment(std::string_view text) {
  const std::size_t size = std::min(text.find('\n'), text.size());
  try {
    split_cells(text.substr(0, size + 1));
  } catch (const BadRecord&) {
    text_ = cells_[0] = text.substr(0, size);
    width_ = 1;
    inner_line_breaks_ = 0;
  }
}

void CsvRow::split_cells(std::string_view text) {
  const char* const end = text.data() + text.size();
  const char separator = separator_;
  const char* cell_start = text.data();
  const char* base = cell_start;
  std::size_t width = 0;
  inner_line_breaks_ = 0;
  while (true) {
    if (cells_.size() < width + window + 1) cells_.resize(2 * width + window + 1);
    std::string_view* cells = cells_.data();
    const char* next_base = base + window;
    for (std::uint64_t stops = find_stops(base, separator); stops != 0; stops &= stops - 1) {
      const char* stop = base + std::countr_zero(stops);
      if (*stop == separator) {
        cells[width++] = {cell_start, stop};
        cell_start = stop + 1;
      } else if (*stop == '\n') {
        cells[width] = {cell_start, stop};
        width_ = width + 1;
        text_ = {text.data(), stop};
        return;
      } else if (std::all_of(cell_start, stop, [&](char c) { return is_blank(c, separator); })) {
        next_base = skip_quoted(stop, end);
        break;
      }
    }
    if (next_base >= end) break;
    base = next_base;
  }
  cells_[width] = {cell_start, end};
  width_ = width + 1;
  text_ = text;
}

const char* CsvRow::skip_quoted(const char* quote, const char* end) {
  const char* at = quote + 1;
  for (; at != end && (*at != '"' || at[1] == '"'); at += *at == '"' ? 2 : 1) {
    inner_line_breaks_ += *at == '\n' ? 1 : 0;
  }
  if (at == end) {
    if (inner_line_breaks_ == 0) throw last_record_cut_off();
    throw BadRecord{"a quote in this row is never closed",
                    "close it, and write a quote inside a cell as \"\"; or the file is cut off"};
  }
  for (++at; is_blank(*at, separator_);) ++at;
  if (at != end && *at != separator_ && *at != '\n') {
    throw BadRecord{"text follows the quote that closes the cell " + log::quote({quote, at}),
                    "write a quote inside a cell as \"\", and put the whole cell in quotes"};
  }
  return at;
}

std::string_view CsvRow::unwrapped(std::string_view written) {
  std::string_view text = trimmed(written);
  if (!text.starts_with('"')) return text;
  text = text.substr(1, text.size() - 2);
  if (std::ranges::none_of(text, [](char c) { return c == '"' || c == '\r'; })) return text;
  unescaped_.clear();
  for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1) {
    if (!text.substr(at).starts_with("\r\n")) unescaped_ += text[at];
  }
  const std::size_t size = unescaped_.size();
  unescaped_.resize(size + padding);
  return {unescaped_.data(), size};
}

std::size_t CsvRow::filled_width() {
  std::size_t filled = width_;
  while (filled != 0 && cell(filled - 1).empty()) --filled;
  return filled;
}

Splitter csv_splitter(char separator) { return QuoteTracker(separator); }

}  // namespace hearsay::log
