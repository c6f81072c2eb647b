#include "log/fields/time_reader.h"

#include <chrono>

#include "base/error.h"
#include "log/fields/time_parts.h"
#include "log/fields/value.h"

namespace hearsay::log {

void check_time_options(const TimeOptions& options) {
  if (date_orders_named(options.date_order) == 0) {
    throw Error("there is no date order " + quote(options.date_order), "pass --date-order dmy, mdy or ymd");
  }
  if (!options.format.empty()) check_time_format(options.format);
}

TimeReader::TimeReader(TimeOptions options)
    : options_(std::move(options)), date_orders_(date_orders_named(options_.date_order)) {
  check_time_options(options_);
}

std::optional<Instant> TimeReader::read_any(std::string_view text) {
  const std::optional<TimeParts> parts = parse_time(text, options_.format, format_fitted_);
  if (!parts) return std::nullopt;
  const DateOrders fitting = date_orders_ & parts->fitting();
  if (fitting == 0) refuse_date_order(text, date_orders_);
  const DateOrders likely = (fitting & parts->customary) != 0 ? fitting & parts->customary : fitting;
  const DateOrder order = first_of(likely);
  std::optional<Instant> instant = parts->instant(order);
  if (!instant) return std::nullopt;
  if (parts->agreeing(order, likely) != likely) refuse_ambiguous_date(text, likely);
  date_orders_ = parts->agreeing(order, fitting);
  switch (parts->kind) {
    case TimeParts::Kind::full: previous_kind_ = full_time; break;
    case TimeParts::Kind::no_year: place_in_year(*instant, *parts->days[order]); break;
    case TimeParts::Kind::no_date: place_in_day(*instant); break;
  }
  previous_ = instant->seconds;
  return instant;
}

void TimeReader::place_in_day(Instant& instant) {
  if (previous_kind_ != no_date) origin_ = previous_ - (previous_ % day_seconds + day_seconds) % day_seconds;
  if (std::exchange(previous_kind_, no_date) != no_time) {
    const int days = periods_crossed(previous_ - origin_, instant.seconds, TimeParts::Kind::no_date);
    origin_ += days * day_seconds;
    if (days != 0) crossed_ = no_date;
  }
  instant.seconds += origin_;
}

// A year has 365 days unless the file shows its 29th of February, or a full date tells which year it is.
void TimeReader::place_in_year(Instant& instant, std::int32_t day) {
  constexpr std::int32_t leap_day = 31 + 28;
  if (previous_kind_ != no_year) {
    using namespace std::chrono;
    const year its_year = year_month_day(floor<days>(sys_seconds(seconds(previous_)))).year();
    origin_ = sys_seconds(sys_days(its_year / 1 / 1)).time_since_epoch().count();
    is_leap_year_ = its_year.is_leap();
  }
  if (std::exchange(previous_kind_, no_year) != no_time) {
    const int years = periods_crossed(previous_ - origin_, instant.seconds, TimeParts::Kind::no_year);
    if (years != 0) {
      origin_ += years * (years > 0 && is_leap_year_ ? 366 : 365) * day_seconds;
      is_leap_year_ = false;
      crossed_ = no_year;
    }
  }
  is_leap_year_ |= day == leap_day;
  instant.seconds += origin_ - (day > leap_day && !is_leap_year_ ? day_seconds : 0);
}

std::string_view TimeReader::crossed() const {
  if (crossed_ == no_time) return {};
  return period_boundary(crossed_ == no_date ? TimeParts::Kind::no_date : TimeParts::Kind::no_year);
}

TimeReader::State TimeReader::state() const {
  // The orders are saved as those ruled out, so that a new reader's state is all zeros.
  return {previous_, origin_, previous_kind_ | crossed_ << 2,
          date_orders_named(options_.date_order) & ~date_orders_,
          (is_leap_year_ ? 1 : 0) | (format_fitted_ ? 2 : 0)};
}

bool TimeReader::restore(const State& state) {
  constexpr std::int64_t farthest = std::int64_t{1} << 39;  // Some 17,000 years.
  const auto [previous, origin, kinds, ruled_out, flags] = state;
  const auto within = [](std::int64_t value, std::int64_t least, std::int64_t most) {
    return least <= value && value <= most;
  };
  if (!within(previous, -farthest, farthest) || !within(origin, -farthest, farthest) ||
      !within(kinds, 0, 15) || !within(ruled_out, 0, all_date_orders) || !within(flags, 0, 3)) {
    return false;
  }
  const auto orders = static_cast<DateOrders>(date_orders_named(options_.date_order) & ~ruled_out);
  if (orders == 0) return false;
  previous_ = previous;
  origin_ = origin;
  previous_kind_ = static_cast<Kind>(kinds & 3);
  crossed_ = static_cast<Kind>(kinds >> 2);
  date_orders_ = orders;
  is_leap_year_ = (flags & 1) != 0;
  format_fitted_ = (flags & 2) != 0;
  return true;
}

}  // namespace hearsay::log
