// A list in a CSV cell, as JSON or Python prints it: ["a","b"] or ['a', 'b'] or [1, 2].
#pragma once

#include <string>
#include <string_view>

#include "log/fields/value.h"

namespace hearsay::log {

class ListCell {
 public:
  /// False if the cell is no list of strings, numbers, booleans and nulls, and so is plain text.
  bool read(std::string_view cell);
  /// The list last read.
  const Value& value() const { return values_[0]; }

 private:
  bool read_string(std::string_view& rest);
  bool read_escape(std::string_view& rest);
  bool read_bare(std::string_view& rest);

  Values values_;
  std::string texts_;
};

}  // namespace hearsay::log
