// The text of record statements, and of the fields and tests in them.
#pragma once

#include <string>

#include "alphabet/alphabet.h"

namespace hearsay::spec {

/// A line for each statement.
std::string print_records(const RecordStatements& records);
std::string print_statement(const RecordStatements& records, const RecordStatement& statement);

/// A field as a spec writes it, with its dot.
std::string field_text(const Field& field);

}  // namespace hearsay::spec
