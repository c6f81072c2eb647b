// The statements that turn records into events: `action … from`, `field` and `ignore`.
#pragma once

#include "spec/formula_parser.h"

namespace hearsay::spec {

/// Starts at the statement's keyword, and adds it to the spec.
void parse_record_statement(Spec& spec, Cursor& cursor, Scope& scope, FormulaParser& formulas);

}  // namespace hearsay::spec
