// A spec's text, and places in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "hearsay/error.h"

namespace hearsay::spec {

/// Byte offsets; `end` is one past the last.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

class Source {
 public:
  Source(std::string file, std::string text);

  const std::string& file() const { return file_; }
  const std::string& text() const { return text_; }
  std::string_view text(Span span) const;
  std::uint64_t line(Span span) const;
  /// With the line's text and carets under the span.
  Location locate(Span span) const;
  [[noreturn]] void fail(Span span, std::string cause, std::string remedy) const;

 private:
  std::string file_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

}  // namespace hearsay::spec
