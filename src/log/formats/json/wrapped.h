// Reads a log whose records lie inside larger JSON documents.
#pragma once

#include <memory>

#include "log/formats/format.h"

namespace hearsay::log {

/// Gives `objects`, a format for a series of objects, what --records leads to.
std::unique_ptr<Reader> read_wrapped(SharedContext context, std::unique_ptr<Input> input,
                                     std::shared_ptr<const Format> objects);

}  // namespace hearsay::log
