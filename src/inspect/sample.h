// The first records of some logs, with every field that they have.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "log/open.h"

namespace hearsay::inspect {

inline constexpr std::size_t default_sample = 10'000;

/// A scalar that is neither null nor empty. A list gives its record a cell for each element.
struct Cell {
  std::uint32_t field = 0;
  std::string text;
  bool in_list = false;
};

struct SampledRecord {
  std::string file;
  std::size_t execution = 0;
  std::optional<std::string> action;
  std::vector<Cell> cells;

  /// The first cell's text; null if there is none.
  const std::string* find(std::uint32_t field) const;
};

struct Sample {
  std::vector<std::string> formats;  ///< Distinct, in the order of the files.
  std::vector<Field> fields;
  std::vector<SampledRecord> records;
  bool is_whole = true;          ///< The logs hold no other record.
  bool has_more_fields = false;  ///< Some were left out, since there are too many.
  std::size_t files = 0;
  bool files_are_apart = false;  ///< There are several, and nothing orders one against another.
  /// If the format has an order of its own, the statements with which a spec takes it.
  std::vector<std::string> order_statements;
  /// For plain lines, the pattern that made their fields.
  std::string line_pattern;
  std::vector<Warning> warnings;

  /// Adds the field if it is new. Nothing if there is no room for it.
  std::optional<std::uint32_t> number_of(const Field& field);

 private:
  std::map<Field, std::uint32_t> numbers_;
};

/// Takes at most `most` records, in equal parts from each file. Throws Error for a log that is bad or empty.
Sample read_sample(const std::vector<std::string>& files, log::ReadOptions options, std::size_t most);

}  // namespace hearsay::inspect
