#include "log/fields/time_parts.h"

#include <bit>
#include <cassert>
#include <chrono>

#include "log/fields/time_zones.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

constexpr std::array<std::string_view, 3> date_order_names = {"dmy", "mdy", "ymd"};
constexpr int some_leap_year = 2024;

std::string date_order_flags(DateOrders orders) {
  std::string flags;
  for (const DateOrder order : {day_first, month_first, year_first}) {
    if ((orders & only(order)) == 0) continue;
    flags.append(flags.empty() ? "" : " or ").append("--date-order ").append(date_order_names[order]);
  }
  return flags;
}

}  // namespace

DateOrders date_orders_named(std::string_view name) {
  for (const DateOrder order : {day_first, month_first, year_first}) {
    if (name == date_order_names[order]) return only(order);
  }
  return name.empty() ? all_date_orders : 0;
}

DateOrder first_of(DateOrders orders) {
  assert(orders != 0);
  return static_cast<DateOrder>(std::countr_zero(orders));
}

std::optional<std::int32_t> day_number(int year, int month, int day) {
  if (month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const bool has_year = year >= 0;
  const std::chrono::year its_year(has_year ? year : some_leap_year);
  const auto date = its_year / month / day;
  if (!date.ok()) return std::nullopt;
  const std::chrono::sys_days origin = (has_year ? std::chrono::year(1970) : its_year) / 1 / 1;
  return (std::chrono::sys_days(date) - origin).count();
}

bool TimeParts::set_date(int year, int month, int day) {
  kind = year < 0 ? Kind::no_year : Kind::full;
  days.fill(day_number(year, month, day));
  return days[0].has_value();
}

bool TimeParts::set_clock(int hour, int minute, int its_second) {
  if (hour < 0 || minute < 0 || its_second < 0 || minute > 59 || its_second > 60) return false;
  is_leap_second = its_second == 60;
  second = (hour * 60 + minute) * 60 + (is_leap_second ? 59 : its_second);
  return second < day_seconds || (second == day_seconds && nanosecond == 0);
}

DateOrders TimeParts::fitting() const {
  DateOrders orders = 0;
  for (const DateOrder order : {day_first, month_first, year_first}) orders |= days[order] ? only(order) : 0;
  return orders;
}

DateOrders TimeParts::agreeing(DateOrder order, DateOrders orders) const {
  for (const DateOrder other : {day_first, month_first, year_first}) {
    if (days[other] != days[order]) orders &= ~only(other);
  }
  return orders;
}

std::optional<Instant> TimeParts::instant(DateOrder order) const {
  const std::int64_t local = *days[order] * day_seconds + second;
  std::optional<std::int32_t> east = offset;
  if (!east && !zone.empty()) {
    east = zone_offset(zone, kind == Kind::full ? std::optional(local) : std::nullopt);
    if (!east) return std::nullopt;
  }
  return Instant{.seconds = local - east.value_or(0),
                 .nanoseconds = is_leap_second ? 999'999'999 : nanosecond,
                 .relative = kind != Kind::full,
                 .has_zone = east.has_value(),
                 .leap = is_leap_second ? 1 + nanosecond : 0};
}

std::optional<TimeParts> parse_time(std::string_view text, std::string_view format, bool& format_fitted) {
  if (format.empty()) return parse_time(text);
  std::optional<TimeParts> parts = parse_time(text, format);
  format_fitted |= parts.has_value();
  return format_fitted ? parts : parse_time(text);
}

void refuse_ambiguous_date(std::string_view text, DateOrders orders) {
  const char* parts = (orders & only(year_first)) == 0 ? "day and month"
                      : orders == all_date_orders      ? "day, month and year"
                                                       : "day and year";
  throw BadRecord{"the date " + quote(text) + " is ambiguous: its " + parts + " cannot be told apart",
                  "pass " + date_order_flags(orders)};
}

void refuse_date_order(std::string_view text, DateOrders expected) {
  constexpr std::array<const char*, 3> firsts = {"day", "month", "year"};
  throw BadRecord{quote(text) + " is not a date with the " + firsts[first_of(expected)] + " first",
                  "all dates must have one order, which --date-order names: dmy, mdy or ymd"};
}

std::int64_t period_of(TimeParts::Kind kind) {
  return kind == TimeParts::Kind::no_date ? day_seconds : 366 * day_seconds;
}

int periods_crossed(std::int64_t from, std::int64_t to, TimeParts::Kind kind) {
  const std::int64_t period = period_of(kind);
  const std::int64_t longest_rise = period - (kind == TimeParts::Kind::no_date ? 60 * 60 : 14 * day_seconds);
  if (from - to > period / 2) return 1;
  return to - from > longest_rise ? -1 : 0;
}

std::string_view period_boundary(TimeParts::Kind kind) {
  return kind == TimeParts::Kind::no_date ? "midnight" : "a new year";
}

}  // namespace hearsay::log
