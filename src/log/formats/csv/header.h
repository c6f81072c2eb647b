// Finds a CSV file's separator and its header, past any title or comments above it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "log/context.h"
#include "log/input/source.h"

namespace hearsay::log {

struct CsvHeader {
  char separator = ',';
  std::vector<std::string> names;  ///< Empty if the file has no row.
  std::uint64_t line = 0;
  std::uint64_t last_line = 0;
  bool decimal_commas = false;  ///< The first rows hold a number such as 1,5.
};

/// Reads up to the end of the header. From a pipe it waits for no row that it can do without.
CsvHeader read_csv_header(Input& input, Context& context);

}  // namespace hearsay::log
