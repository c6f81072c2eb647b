#include "log/formats/shiviz/header.h"

#include <string>

#include "log/formats/guess.h"

namespace hearsay::log {

ShivizHeader read_shiviz_header(std::string_view text) {
  const auto take_line = [&] {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return trimmed(line);
  };
  const auto anchored = [](std::string_view regex) { return "^" + std::string(regex) + "[ \\t]*$"; };
  ShivizHeader header;
  std::string_view first = take_line();
  for (; first.empty() && !text.empty(); ++header.line) first = take_line();
  header.first_event_line = header.line;
  if (!is_shiviz_pattern(first)) {
    // A log that begins with a clock has no text before it.
    if (header.line > 2 && !holds_clock(first)) header.pattern = shiviz_text_first_pattern;
    return header;
  }
  header.pattern = anchored(first);
  const std::string_view second = take_line();
  // A file may leave out the delimiter's line altogether.
  const bool lacks_delimiter = holds_clock(second);
  if (!second.empty() && !lacks_delimiter) header.delimiter = anchored(second);
  header.first_event_line += lacks_delimiter ? 1 : 2;
  return header;
}

bool is_shiviz_pattern(std::string_view regex) {
  const auto has_group = [&](const std::string& name) {
    return regex.find("(?<" + name + ">") != std::string_view::npos ||
           regex.find("(?P<" + name + ">") != std::string_view::npos;
  };
  return has_group("host") && has_group("clock");
}

bool holds_clock(std::string_view line) {
  return line.find('{') != std::string_view::npos && looks_like(line, R"re(\{\s*\\?"[^"]*"\s*:\s*\d)re");
}

}  // namespace hearsay::log
