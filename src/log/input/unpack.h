// gzip and zstd, known by their first bytes and unpacked as they are read.
#pragma once

#include "log/input/source.h"

namespace hearsay::log {

/// Does nothing to an input that is not compressed. Throws Error for the kinds that it cannot unpack.
void unpack(Input& input);

}  // namespace hearsay::log
