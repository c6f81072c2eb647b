// --sort-by: hands over the records of some readers in the order of some fields, in bounded memory.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "log/context.h"

namespace hearsay::log {

/// Opens the same files again, unsorted and in the same order, with other observations.
using Reopen = std::function<std::vector<std::unique_ptr<Reader>>(Observations&)>;

/// Events with equal keys keep the order of the readers. Each execution is sorted on its own. With `reopen`,
/// files that prove to be in order are merged as streams.
std::unique_ptr<Reader> read_sorted(SharedContext context, std::vector<std::unique_ptr<Reader>> readers,
                                    Reopen reopen = {});

}  // namespace hearsay::log
