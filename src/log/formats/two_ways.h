// The loop of a format that has a fast way for its usual lines, and a plain way for any line.
#pragma once

#include "log/formats/format.h"

namespace hearsay::log {

/// fast(start of a line) completes as many records as it can, and returns the start of the next line. That
/// line, unless it is blank, goes to plain(line, whether a line break ends it).
template <class Fast, class Plain>
void read_lines_two_ways(Chunk& chunk, Fast&& fast, Plain&& plain) {
  const char* const end = chunk.text.data() + chunk.text.size();
  for (const char* at = chunk.text.data();; ++chunk.line) {
    const std::string_view rest(fast(at), end);
    const std::size_t size = rest.find('\n');
    const std::string_view line = line_content(rest.substr(0, size));
    if (!trimmed(line).empty()) plain(line, size != std::string_view::npos);
    if (size == std::string_view::npos) return;
    at = rest.data() + size + 1;
  }
}

}  // namespace hearsay::log
