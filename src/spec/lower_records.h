// The values and conditions of record statements, in the form that readers evaluate.
#pragma once

#include <set>
#include <string>

#include "hearsay/limits.h"
#include "spec/syntax.h"

namespace hearsay::spec {

/// The field's number among those that the statements read; a new one is added.
std::uint32_t record_field(RecordStatements& records, const Field& field);

/// The names of the fields that the statements can make.
std::set<std::string> made_field_names(const RecordStatements& records);

/// `records` is a copy of the spec's, and gets their expressions and conditions.
void lower_records(const Spec& spec, const Limits& limits, RecordStatements& records);

}  // namespace hearsay::spec
