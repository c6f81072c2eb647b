// --in-sequence and --each: several readers, one after another, as one.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "log/context.h"

namespace hearsay::log {

/// Gives the next reader, or null after the last. It is called only when the one before has ended.
using NextReader = std::function<std::unique_ptr<Reader>()>;

/// With --each, an execution ends between any two readers.
std::unique_ptr<Reader> read_in_sequence(SharedContext context, std::string name, NextReader next);

}  // namespace hearsay::log
