// Finds a CSV file's separator and its header, past any title or comments above it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "log/context.h"
#include "log/input/source.h"

namespace hearsay::log {

/// How many rows decide what the header does not.
inline constexpr std::size_t csv_sample_rows = 40;

struct CsvHeader {
  char separator = ',';
  std::vector<std::string> names;  ///< Empty if the file has no row.
  std::uint64_t line = 0;          ///< 0 if --columns gave the names.
  std::uint64_t last_line = 0;
};

/// Reads up to the end of the header. It waits for no row that it can do without, and goes by no more rows of
/// a file than of a pipe.
CsvHeader read_csv_header(Input& input, Context& context);

}  // namespace hearsay::log
