// A list in a CSV cell, as JSON, Python or numpy prints it: ["a","b"] or ['a', 'b'] or {'a', 'b'} or [1 2].
#pragma once

#include <string_view>

#include "log/fields/arena.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// A quick test that most other cells fail.
inline bool may_be_list(std::string_view cell) {
  return cell.ends_with(']') || cell.ends_with('}') || cell.ends_with(')');
}

/// Whether a person would take the cell for a list, as they would [a, b] and {a,b} and ('a', 'b').
bool looks_like_list(std::string_view cell);

class ListCell {
 public:
  /// False if the cell is no list of strings, numbers, booleans and nulls, and so is plain text.
  bool read(std::string_view cell);
  /// The list last read. It lasts as long as its cell.
  const Value& value() const { return values_[0]; }

 private:
  Values values_;
  Arena texts_;
};

}  // namespace hearsay::log
