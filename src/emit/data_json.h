// The elements that version 2 of the cascade's JSON adds. docs/cascade.md defines them.
#pragma once

#include "base/json.h"
#include "logic/data.h"

namespace hearsay::emit {

JsonObject element_json(const Channel& channel);
JsonObject element_json(const Expression& expression);
JsonObject element_json(const RecordStatement& statement);
JsonObject element_json(const logic::DataOperator& data);
JsonObject element_json(const logic::OutwardNode& node);

}  // namespace hearsay::emit
