// What formats share that have a fast way for their usual lines, and a plain way for any line.
#pragma once

#include "log/formats/format.h"
#include "log/formats/reports.h"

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

/// A format whose LineParser(whether to skip bad lines, collector) notes those that it skips as odd lines.
template <class LineParser>
class LineFormat : public Format {
 public:
  explicit LineFormat(const ReadOptions& options) : skips_bad_lines_(options.skip_bad_lines) {}

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<LineParser>(skips_bad_lines_, collector);
  }

  Warning odd_lines_warning(const std::string& file, const OddLines& odd) const override {
    return bad_lines_warning(file, odd);
  }

 private:
  bool skips_bad_lines_;
};

template <class Lines>
std::unique_ptr<Reader> read_line_format(SharedContext context, std::unique_ptr<Input> input) {
  auto format = std::make_shared<Lines>(context->options);
  return read_in_chunks(std::move(context), std::move(input), std::move(format));
}

}  // namespace hearsay::log
