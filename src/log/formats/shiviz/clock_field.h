// --clock FIELD: records of any streamed format, each with `.host` and a vector clock.
#pragma once

#include <memory>
#include <vector>

#include "log/formats/entry.h"

namespace hearsay::log {

struct PreparedInput {
  std::unique_ptr<Input> input;
  const FormatEntry* format = nullptr;
};

/// Reads the files whole, as one log. Its `send` and `recv` hide any that the records have.
std::unique_ptr<Reader> read_with_clocks(const SharedContext& context, std::vector<PreparedInput> files);

}  // namespace hearsay::log
