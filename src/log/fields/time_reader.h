// Reads the times in one field of one file, in the file's order. docs/times.md lists the spellings.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hearsay::log {

struct TimeOptions {
  std::string date_order;  ///< dmy, mdy or ymd; empty if not given.
  std::string format;      ///< In the notation of strptime; empty if not given.
};

/// Throws Error for an unknown date order, or a format that could never be read.
void check_time_options(const TimeOptions& options);

struct Instant {
  std::int64_t seconds = 0;       ///< Since 1970, in UTC. A time with no zone counts as UTC.
  std::uint32_t nanoseconds = 0;  ///< A leap second counts as the last nanosecond before it.
  bool relative = false;          ///< It has no year or no date, so the reader's previous time placed it.
  bool has_zone = false;
  std::uint32_t leap = 0;  ///< In a leap second, 1 more than the nanoseconds into it. It only breaks ties.
};

/// Reads 2024-03-05T14:30:00.25+01:00 and the like quickly, and leaves all else to the general parser.
class Rfc3339Reader {
 public:
  bool read(std::string_view text, Instant& instant);
  /// Of the last time read, on its own clock; since 1970.
  std::int32_t day() const { return day_; }

 private:
  bool read_date(const char* text);

  std::array<char, 11> date_ = {'1', '9', '7', '0', '-', '0', '1', '-', '0', '1', 'T'};
  std::int32_t day_ = 0;
};

class TimeReader {
 public:
  using State = std::array<std::int64_t, 5>;

  explicit TimeReader(TimeOptions options = {});

  /// Nothing if the text is no time. Throws BadRecord, naming the flag that settles it, if the text has two
  /// readings and the times before it allow both.
  std::optional<Instant> read(std::string_view text) {
    Instant instant;
    if (!options_.format.empty() || !rfc3339_.read(text, instant)) return read_any(text);
    previous_ = instant.seconds;
    previous_kind_ = full_time;
    return instant;
  }

  /// "midnight" or "a new year" once relative times have been followed across one; empty until then.
  std::string_view crossed() const;

  State state() const;
  /// False, with nothing changed, if no reader could have had that state.
  bool restore(const State& state);

 private:
  enum Kind : std::uint8_t { no_time, full_time, no_year, no_date };

  std::optional<Instant> read_any(std::string_view text);
  void place_in_day(Instant& instant);
  void place_in_year(Instant& instant, std::int32_t day);

  TimeOptions options_;
  Rfc3339Reader rfc3339_;
  std::int64_t previous_ = 0;  ///< The seconds of the last time read.
  std::int64_t origin_ = 0;    ///< Where its day or year began, if it was relative.
  Kind previous_kind_ = no_time;
  Kind crossed_ = no_time;
  std::uint8_t date_orders_;  ///< Those under which all dates so far mean what they were read as.
  bool is_leap_year_ = false;
  bool format_fitted_ = false;
};

}  // namespace hearsay::log
