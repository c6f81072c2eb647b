// How a ShiViz log is known, and what its first two lines say.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hearsay::log {

inline constexpr std::string_view shiviz_default_pattern = R"((?<host>\S*) (?<clock>{.*})\n(?<event>.*))";
inline constexpr std::string_view shiviz_text_first_pattern = R"((?<event>.*)\n(?<host>\S*) (?<clock>{.*}))";

struct ShivizHeader {
  std::string pattern{shiviz_default_pattern};
  std::string delimiter;   ///< Empty for none.
  std::uint64_t line = 1;  ///< Of the pattern.
  std::uint64_t first_event_line = 1;
};

/// As ShiViz reads an uploaded file: the pattern and the delimiter are anchored to whole lines, and two blank
/// lines stand for ShiViz's own default, in which an event's text comes before its clock.
ShivizHeader read_shiviz_header(std::string_view text);

/// Whether the regex has the groups `host` and `clock`.
bool is_shiviz_pattern(std::string_view regex);

/// Whether the line holds what looks like the start of a vector clock.
bool holds_clock(std::string_view line);

}  // namespace hearsay::log
