// Finds the spans in a file. Each is parsed by itself, so a document may be of any size.
#pragma once

#include "log/context.h"
#include "log/formats/spans/store.h"

namespace hearsay::log::spans {

/// Adds the file and its spans. Throws Error.
void load(Input& input, Context& context, Store& store);

}  // namespace hearsay::log::spans
