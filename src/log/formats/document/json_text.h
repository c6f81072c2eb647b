// The text of a record whose file has none that reads as one line: a span, an XML element, a database's row.
#pragma once

#include <string>

#include "log/fields/value.h"

namespace hearsay::log {

std::string json_text(const Value& value);

}  // namespace hearsay::log
