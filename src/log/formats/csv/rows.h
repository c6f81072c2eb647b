// Rows and cells of CSV (RFC 4180). Spaces around a cell are not part of it unless they are inside its
// quotes.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log/formats/format.h"

namespace hearsay::log {

inline constexpr std::string_view csv_comment_start = "# ";

class CsvRow {
 public:
  explicit CsvRow(char separator) : separator_(separator) {}

  /// Splits the first row of `text`, which must end in `padding` zero bytes. Throws BadRecord.
  void split(std::string_view text) {
    text.starts_with(csv_comment_start) ? split_comment(text) : split_cells(text);
  }

  std::size_t width() const { return width_; }
  /// A cell, followed by `padding` readable bytes; it lasts until the next call.
  std::string_view cell(std::size_t column) {
    const std::string_view written = cells_[column];
    const bool is_bare = !written.empty() && static_cast<unsigned char>(written.front()) > '"' &&
                         static_cast<unsigned char>(written.back()) > ' ';
    return is_bare ? written : unwrapped(written);
  }
  std::span<const std::string_view> written_cells() const { return {cells_.data(), width_}; }
  /// The cells up to the last that is not empty.
  std::size_t filled_width();

  std::string_view text() const { return text_; }  ///< Without its last line break.
  std::size_t inner_line_breaks() const { return inner_line_breaks_; }

 private:
  [[gnu::noinline]] void split_comment(std::string_view text);
  void split_cells(std::string_view text);
  [[gnu::noinline]] std::string_view unwrapped(std::string_view written);
  [[gnu::noinline]] const char* skip_quoted(const char* quote, const char* end);

  char separator_;
  std::vector<std::string_view> cells_;  ///< As written.
  std::size_t width_ = 0;
  std::string_view text_;
  std::size_t inner_line_breaks_ = 0;
  std::string unescaped_;
};

/// Ends chunks at line breaks outside quotes.
Splitter csv_splitter(char separator);

}  // namespace hearsay::log
