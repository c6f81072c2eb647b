#include "log/fields/time_reader.h"

#include "log/fields/time.h"
#include "log/fields/value.h"

namespace hearsay::log {

TimeReader::TimeReader(TimeOptions options) : options_(std::move(options)) {}

std::optional<Instant> TimeReader::read(std::string_view text) {
  const std::optional<Time> time = read_time(text);
  if (!time) return std::nullopt;
  if (time->date == Time::Date::either && options_.date_order.empty()) {
    throw BadRecord{"the date " + quote(text) + " is ambiguous", "pass --date-order dmy or --date-order mdy"};
  }
  const std::optional<std::int64_t> seconds = time->seconds(options_.date_order == "mdy");
  if (!seconds) return std::nullopt;
  return Instant{*seconds, time->nanosecond, time->date == Time::Date::none, time->has_zone};
}

std::string_view TimeReader::crossed() const { return state_[0] != 0 ? "midnight" : ""; }

TimeReader::State TimeReader::state() const { return state_; }

bool TimeReader::restore(const State& state) {
  state_ = state;
  return true;
}

}  // namespace hearsay::log
