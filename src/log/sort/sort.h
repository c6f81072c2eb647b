// --sort-by: holds all records of some readers, and hands them over in the order of a field.
#pragma once

#include <memory>
#include <vector>

#include "log/context.h"

namespace hearsay::log {

/// Events with equal keys keep the order of the readers. Each execution is sorted on its own.
std::unique_ptr<Reader> read_sorted(SharedContext context, std::vector<std::unique_ptr<Reader>> readers);

}  // namespace hearsay::log
