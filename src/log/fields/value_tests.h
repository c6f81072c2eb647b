// A Test of one value, for the conditions of record statements. The ColumnWriter gives the same answers for
// 64 events at once, but a statement needs its answer before the record is complete.
#pragma once

#include <span>

#include "alphabet/alphabet.h"
#include "log/fields/pattern_set.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// `value` is null for a missing field. `readings` are numbers that the format has read in its texts, and
/// `pattern` holds the pattern of a `match`.
bool test_holds(const Test& test, const Value* value, std::span<const Number> readings,
                const PatternSet& pattern);

}  // namespace hearsay::log
