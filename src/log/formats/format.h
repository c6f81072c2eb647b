// A format that can be streamed. Its text is cut into chunks of whole records, which parse independently.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "log/context.h"
#include "log/fields/collector.h"
#include "log/fields/value.h"
#include "log/input/chunker.h"
#include "log/input/source.h"

namespace hearsay::log {

/// Where a record lies in its chunk.
struct Place {
  std::uint32_t begin = 0;
  std::uint32_t size = 0;
  std::uint32_t line = 0;  ///< From 0.
  std::uint32_t part = 0;  ///< For the format's own use, such as which match of the line this is.
};

/// Lines that were read in a way that the user should hear of.
struct OddLines {
  std::uint64_t lines = 0;
  std::uint64_t first_line = 0;
  bool is_all = false;  ///< The file has no record.

  void add(std::uint64_t line, std::uint64_t count = 1) {
    if (lines == 0) first_line = line;
    lines += count;
  }
};

/// A line without the CR of a CR LF, and without the byte-order mark that each of several joined files
/// brings.
inline std::string_view line_content(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

/// A chunk on its way through a parser.
struct Chunk {
  std::string_view text;  ///< Well-formed UTF-8, followed by `padding` zero bytes.
  bool first = false;
  bool last = false;       ///< The last chunk may be empty.
  std::uint32_t line = 0;  ///< Line breaks passed so far. A BadRecord is reported at this line.
  std::vector<Place> places;
  OddLines odd_lines;

  /// Completes a record that begins on the current line. One that the spec ignores gets no place.
  void end_record(Collector& collector, const char* begin, const char* end, std::uint32_t part = 0) {
    if (!collector.end_record({begin, end}, line)) return;
    Place& place = places.emplace_back();
    place.begin = static_cast<std::uint32_t>(begin - text.data());
    place.size = static_cast<std::uint32_t>(end - begin);
    place.line = line;
    place.part = part;
  }

  /// Calls visit(line, whether a line break ends it) for each line that is not blank.
  template <class Visit>
  void for_each_line(Visit&& visit) {
    for (std::string_view rest = text; !rest.empty();) {
      const std::size_t end = rest.find('\n');
      const std::string_view content = line_content(rest.substr(0, end));
      if (!trimmed(content).empty()) visit(content, end != std::string_view::npos);
      if (end == std::string_view::npos) break;
      rest.remove_prefix(end + 1);
      ++line;
    }
  }
};

/// Feeds the collector that it was made for. Used by one thread at a time, for chunks of one file.
class Parser {
 public:
  virtual ~Parser() = default;
  /// Throws BadRecord at the first bad record.
  virtual void parse(Chunk& chunk) = 0;
};

using RecordVisitor = std::function<void(const Value& object)>;

class Format {
 public:
  virtual ~Format() = default;

  /// By default a record is a line.
  virtual Splitter splitter() const {
    return [](std::string_view bytes) { return bytes.rfind('\n') + 1; };
  }
  virtual std::unique_ptr<Parser> parser(Collector& collector) const = 0;
  /// Shows all the fields of a record that a parser has accepted.
  virtual void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const = 0;
  /// For a format whose parser notes odd lines. May throw Error instead.
  virtual Warning odd_lines_warning(const std::string& file, const OddLines& odd) const {
    return {{file, odd.first_line}, "this line is irregular", ""};
  }
};

/// Streams what is left of `input`, which is `lines_before` lines into its file.
std::unique_ptr<Reader> read_in_chunks(SharedContext context, std::unique_ptr<Input> input,
                                       std::shared_ptr<const Format> format, std::uint64_t lines_before = 0);

}  // namespace hearsay::log
