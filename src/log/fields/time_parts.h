// A date or time as a log spells it, before anything is decided about its doubtful parts.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "log/fields/time_reader.h"

namespace hearsay::log {

inline constexpr std::int64_t day_seconds = 24 * 60 * 60;

/// Each is a bit in a set of DateOrders.
enum DateOrder : std::uint8_t { day_first, month_first, year_first };
using DateOrders = std::uint8_t;
inline constexpr DateOrders all_date_orders = 7;
constexpr DateOrders only(DateOrder order) { return 1U << order; }

/// Those that `--date-order NAME` allows: all if the name is empty, and none if it is unknown.
DateOrders date_orders_named(std::string_view name);
/// The first of a set that is not empty.
DateOrder first_of(DateOrders orders);

/// Since 1970; nothing if there is no such date.
std::optional<std::int32_t> day_number(int year, int month, int day);

struct TimeParts {
  enum class Kind : std::uint8_t { full, no_year, no_date };

  Kind kind = Kind::no_date;
  /// The day's number under each DateOrder, if it is a date that way. With no year, it counts from the first
  /// of January of a leap year.
  std::array<std::optional<std::int32_t>, 3> days = {0, 0, 0};
  DateOrders customary = all_date_orders;  ///< The others count only if none of these fits.
  std::int64_t second = 0;                 ///< Of the day, on the local clock.
  std::uint32_t nanosecond = 0;
  bool is_leap_second = false;         ///< `second` is then the one before it.
  std::optional<std::int32_t> offset;  ///< Seconds east of UTC.
  std::string_view zone;               ///< Its name, which counts only if there is no offset.

  /// Sets a date that has one reading. A negative year is none.
  bool set_date(int year, int month, int day);
  bool set_clock(int hour, int minute, int its_second);

  /// The orders under which it is a date.
  DateOrders fitting() const;
  /// Those of `orders` that give the day which `order` gives.
  DateOrders agreeing(DateOrder order, DateOrders orders) const;
  /// The order must fit. Nothing if the zone is unknown. Throws BadRecord if the zone leaves a doubt.
  std::optional<Instant> instant(DateOrder order) const;
};

/// Any of the spellings in docs/times.md. The parts point into the text.
std::optional<TimeParts> parse_time(std::string_view text);
/// The spelling that `format` gives in the notation of strptime.
std::optional<TimeParts> parse_time(std::string_view text, std::string_view format);
/// By the format if there is one and it fits. Once it has, `format_fitted` is set and nothing else is a time.
std::optional<TimeParts> parse_time(std::string_view text, std::string_view format, bool& format_fitted);

/// Throws Error for a format that could never be read.
void check_time_format(std::string_view format);

/// Each throws BadRecord.
[[noreturn]] void refuse_ambiguous_date(std::string_view text, DateOrders orders);
[[noreturn]] void refuse_date_order(std::string_view text, DateOrders expected);

/// A day for times with no date, and a leap year for times with no year.
std::int64_t period_of(TimeParts::Kind kind);
/// 1 if a file that goes from one place in a period to another has entered the next period, -1 if the one
/// before, else 0. Logs run forward, so a long fall is believed sooner than a long rise.
int periods_crossed(std::int64_t from, std::int64_t to, TimeParts::Kind kind);
/// "midnight" or "a new year".
std::string_view period_boundary(TimeParts::Kind kind);

}  // namespace hearsay::log
