// The statements that list states and transitions. Each parser starts after the keyword.
#pragma once

#include "spec/cursor.h"
#include "spec/scope.h"

namespace hearsay::spec {

Machine parse_automaton(const Spec& spec, Cursor& cursor, const Scope& scope);
Machine parse_model(const Spec& spec, Cursor& cursor, const Scope& scope);

}  // namespace hearsay::spec
