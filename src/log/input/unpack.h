// gzip and zstd, known by their first bytes and unpacked as they are read.
#pragma once

#include "log/input/source.h"

namespace hearsay::log {

/// Does nothing to an input that is not compressed. Throws Error for the kinds that it cannot unpack.
/// A zstd file may need up to `window_bytes` of memory.
void unpack(Input& input, std::size_t window_bytes);

/// Throws Error for the kinds of file that are mistaken for logs, such as archives.
void refuse_binary(Input& input);

}  // namespace hearsay::log
