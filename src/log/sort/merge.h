// Files that are each in order need no sorting: they are merged as streams.
#pragma once

#include <memory>
#include <vector>

#include "log/sort/sort.h"
#include "log/sort/sort_fields.h"

namespace hearsay::log {

/// Reads the files once more, as far as they are in order. If all are, and each is one execution with no
/// fault, it returns the fields ready to make keys.
std::optional<SortFields> survey_ordered_files(const Context& context, const Reopen& reopen);

std::unique_ptr<Reader> merge_ordered_files(SharedContext context,
                                            std::vector<std::unique_ptr<Reader>> readers, SortFields fields);

}  // namespace hearsay::log
