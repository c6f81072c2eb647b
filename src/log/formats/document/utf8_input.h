// For a reader that streams one long document, and so cannot take its text line by line.
#pragma once

#include <cstdint>
#include <string>

#include "log/context.h"
#include "log/input/source.h"

namespace hearsay::log {

/// Gives an input piece by piece as well-formed UTF-8. Other bytes are read as Windows-1252.
class Utf8Input {
 public:
  /// Such bytes draw a warning, unless they are `expected`.
  Utf8Input(Input& input, Context& context, bool expected = false)
      : input_(input), context_(context), expected_(expected) {}

  /// Appends the next piece, which may be empty; false at the end.
  bool append_to(std::string& text);

 private:
  Input& input_;
  Context& context_;
  bool expected_;
  std::string piece_;  ///< Between calls, the bytes of a character that may be unfinished.
  std::uint64_t line_ = 1;
};

/// Faster than std::count where lines are long.
std::size_t count_line_breaks(std::string_view text);

}  // namespace hearsay::log
