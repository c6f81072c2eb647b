#include "log/fields/time.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <span>

#include "log/fields/value.h"

namespace hearsay::log {
namespace {

constexpr std::array<std::string_view, 12> months = {"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekdays = {"monday", "tuesday",  "wednesday", "thursday",
                                                      "friday", "saturday", "sunday"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

class TimeParser {
 public:
  explicit TimeParser(std::string_view text) : rest_(trimmed(text)) {}

  std::optional<Time> read() {
    if (take_name(weekdays) != 0) skip("., ");
    const bool is_clock_only = digits() != 0 && digits() <= 2 && rest_.substr(digits()).starts_with(':');
    if (!is_clock_only && !read_date()) return std::nullopt;
    skip("Tt_:, ");
    if (digits() != 0 && !read_clock()) return std::nullopt;
    if (!read_zone() || !rest_.empty()) return std::nullopt;
    return time_;
  }

 private:
  std::size_t digits() const { return std::ranges::find_if_not(rest_, is_digit) - rest_.begin(); }

  /// Takes up to `most` digits; -1 if there is none.
  int take_number(std::size_t most) {
    int number = -1;
    for (; most != 0 && !rest_.empty() && is_digit(rest_.front()); --most, rest_.remove_prefix(1)) {
      number = std::max(number, 0) * 10 + (rest_.front() - '0');
    }
    return number;
  }

  bool take(std::string_view lower_case) {
    if (!std::ranges::equal(rest_.substr(0, lower_case.size()), lower_case, {}, lower)) return false;
    rest_.remove_prefix(lower_case.size());
    return true;
  }

  void skip(std::string_view characters) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(characters), rest_.size()));
  }

  /// A name in full or by its first three letters, counted from 1; or 0.
  int take_name(std::span<const std::string_view> names) {
    if (digits() != 0) return 0;
    for (std::size_t index = 0; index < names.size(); ++index) {
      if (take(names[index]) || take(names[index].substr(0, 3))) return static_cast<int>(index + 1);
    }
    return 0;
  }

  int take_year() {
    const std::size_t size = digits();
    const int year = take_number(4);
    if (size == 2) return year + (year < 69 ? 2000 : 1900);  // As POSIX has it.
    return size == 4 ? year : -1;
  }

  bool set_date(Time::Date kind, int year, int month, int day) {
    time_.date = kind;
    time_.year = year;
    time_.month = month;
    time_.day = day;
    return year >= 0 && month > 0 && day > 0;
  }

  int take_month() {
    const int named = take_name(months);
    return named != 0 ? named : take_number(2);
  }

  bool read_date() {
    constexpr std::string_view marks = "-/., ";
    if (digits() >= 4) {
      const int year = take_number(4);
      skip(marks);
      const int month = take_month();
      skip(marks);
      return set_date(Time::Date::certain, year, month, take_number(2));
    }
    int month = take_name(months);
    if (month != 0) skip(marks);
    const int day = take_number(2);
    Time::Date kind = rest_.starts_with('.') ? Time::Date::dotted : Time::Date::either;
    skip(marks);
    if (month != 0 || digits() == 0) kind = Time::Date::certain;
    if (month == 0) month = take_month();
    skip(marks);
    return set_date(kind, take_year(), month, day);
  }

  bool read_clock() {
    int hour = take_number(2);
    take(":");
    const int minute = std::max(take_number(2), 0);
    take(":");
    const int second = take_number(2);
    if (second >= 0 && (take(".") || take(","))) {
      for (int place = 0; place < 9; ++place)
        time_.nanosecond = time_.nanosecond * 10 + std::max(take_number(1), 0);
      skip("0123456789");
    }
    skip(" ");
    take("\u202F");
    const bool is_morning = take("am") || take("a.m.");
    if (is_morning || take("pm") || take("p.m.")) {
      if (hour > 12) return false;
      hour = hour % 12 + (is_morning ? 0 : 12);
    }
    time_.second = (hour * 60 + minute) * 60 + std::max(second, 0);
    return time_.second <= 24 * 60 * 60 && minute < 60 && second <= 60;
  }

  bool read_zone() {
    skip(" ");
    time_.has_zone = take("z") || take("utc") || take("gmt");
    const bool is_east = take("+");
    if (!is_east && !take("-") && !take("\u2212")) return true;
    const int hours = take_number(2);
    take(":");
    const int minutes = std::max(take_number(2), 0);
    time_.has_zone = true;
    time_.second -= (is_east ? 60 : -60) * (hours * 60 + minutes);
    // Go and Java add the zone's name, which says nothing more.
    if (rest_.starts_with('[') || (rest_.starts_with(' ') && rest_.size() <= 7)) rest_ = {};
    return hours >= 0 && hours < 24 && minutes < 60;
  }

  std::string_view rest_;
  Time time_;
};

}  // namespace

std::optional<std::int64_t> Time::seconds(bool month_first) const {
  const bool swapped = month_first && (date == Date::either || date == Date::dotted);
  const auto civil = std::chrono::year(year) / (swapped ? day : month) / (swapped ? month : day);
  if (!civil.ok()) return std::nullopt;
  return std::chrono::sys_seconds(std::chrono::sys_days(civil)).time_since_epoch().count() + second;
}

std::optional<Time> read_time(std::string_view text) { return TimeParser(text).read(); }

}  // namespace hearsay::log
