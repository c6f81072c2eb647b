// Dates and times as logs and spreadsheets spell them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace hearsay::log {

struct Time {
  enum class Date : std::uint8_t {
    none,     ///< A time of day.
    certain,  ///< The year comes first, or the month has a name.
    dotted,   ///< 01.02.2024, which is by custom the first of February.
    either,   ///< 01/02/2024. `day` holds the first number.
  };

  Date date = Date::none;
  bool has_zone = false;
  std::uint8_t month = 1;
  std::uint8_t day = 1;
  std::int32_t year = 1970;
  std::int32_t second = 0;  ///< Of the day, with the zone applied; so it may lie outside the day.
  std::uint32_t nanosecond = 0;

  /// Since 1970; nothing if there is no such date.
  std::optional<std::int64_t> seconds(bool month_first) const;
};

/// ISO 8601 and RFC 3339 with their usual liberties; 5/3/2024 and 5.3.24; 5 Mar 2024, Mar 5, 2024 and
/// 05/Mar/2024:10:00:00 +0100; a weekday before the date; AM and PM.
std::optional<Time> read_time(std::string_view text);

}  // namespace hearsay::log
