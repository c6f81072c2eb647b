#include "log/sort/keys.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "log/fields/local_numbers.h"
#include "log/fields/time.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

template <class Key>
std::vector<std::size_t> stable_order(const std::vector<Key>& keys) {
  std::vector<std::size_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(keys)) {
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
  }
  return order;
}

// A number with what a double would lose: nanoseconds after the point of a Unix time need 19 digits.
using ExactNumber = std::pair<Number, double>;

ExactNumber exact(std::string_view text, Number rounded) {
  const std::size_t point = text.find_first_of(".,");
  if (point == std::string_view::npos ||
      text.find_first_not_of("0123456789", point + 1) != std::string_view::npos) {
    return {rounded, 0};
  }
  const Number whole = read_number(text.substr(0, point)).value_or(0);
  Number fraction = 0;
  for (std::size_t at = text.size(); --at > point;) fraction = (fraction + (text[at] - '0')) / 10;
  const auto lost = static_cast<double>(whole - rounded + (text.starts_with('-') ? -fraction : fraction));
  return {rounded, std::abs(rounded) < 1e6L || !std::isfinite(lost) ? 0 : lost};
}

}  // namespace

void SortKeys::refuse(std::size_t key, const std::string& expected) const {
  if (texts_[key].empty()) {
    throw Error(locate_(key), "this event has no " + quote(field_) + " to sort by",
                "give every event a number or a time there");
  }
  throw Error(locate_(key),
              "cannot sort by " + quote(field_) + ": " + quote(texts_[key]) + " is not " + expected,
              "write them all as numbers, or all as ISO 8601 times such as 2024-03-01T09:30:00Z");
}

std::vector<std::size_t> SortKeys::order(Observations& observations) const {
  if (texts_.empty()) return {};
  const bool is_time = !read_number(texts_[0]) && read_time(texts_[0]);
  return is_time ? order_times(observations) : order_numbers();
}

std::vector<std::size_t> SortKeys::order_numbers() const {
  const bool decimal_commas = std::ranges::any_of(texts_, shows_decimal_comma);
  std::vector<ExactNumber> numbers;
  numbers.reserve(texts_.size());
  for (const std::string_view text : texts_) {
    const std::size_t key = numbers.size();
    try {
      const std::optional<Number> number = read_local_number(trimmed(text), decimal_commas);
      if (!number) refuse(key, key == 0 ? "a number or a time" : "a number, as the first one is");
      numbers.push_back(exact(trimmed(text), *number));
    } catch (const BadRecord& bad) {
      throw located(bad, locate_(key));
    }
  }
  return stable_order(numbers);
}

std::vector<std::size_t> SortKeys::order_times(Observations& observations) const {
  std::vector<Time> times;
  times.reserve(texts_.size());
  for (const std::string_view text : texts_) {
    const std::optional<Time> time = read_time(text);
    if (!time ||
        (!times.empty() && (time->date == Time::Date::none) != (times[0].date == Time::Date::none))) {
      refuse(times.size(), "a time like the first one");
    }
    times.push_back(*time);
  }
  const auto first_where = [&](auto&& holds) { return std::ranges::find_if(times, holds) - times.begin(); };
  const auto is_open = [](const Time& time) {
    return time.date == Time::Date::either || time.date == Time::Date::dotted;
  };
  const std::size_t telling =
      first_where([&](const Time& t) { return is_open(t) && (t.day > 12 || t.month > 12); });
  const std::size_t doubtful =
      first_where([](const Time& t) { return t.date == Time::Date::either && t.day != t.month; });
  if (date_order_.empty() && telling == times.size() && doubtful != times.size()) {
    throw Error(
        locate_(doubtful),
        "the date " + quote(texts_[doubtful]) + " is ambiguous: its day and month cannot be told apart",
        "pass --date-order dmy or --date-order mdy");
  }
  const bool month_first =
      date_order_.empty() ? telling != times.size() && times[telling].month > 12 : date_order_ == "mdy";

  std::vector<std::pair<std::int64_t, std::uint32_t>> instants;
  instants.reserve(times.size());
  for (const Time& time : times) {
    const std::optional<std::int64_t> seconds = time.seconds(month_first);
    if (!seconds)
      refuse(instants.size(), !is_open(time) ? "a date"
                              : month_first  ? "a date with the month first"
                                             : "a date with the day first");
    instants.emplace_back(*seconds, time.nanosecond);
  }
  const std::size_t local = first_where([](const Time& time) { return !time.has_zone; });
  if (local != times.size() && std::ranges::any_of(times, &Time::has_zone)) {
    observations.warnings.push_back(
        {locate_(local),
         "the time " + quote(texts_[local]) + " has no zone while others have; it was read as UTC",
         "give every time a zone"});
  }
  return stable_order(instants);
}

}  // namespace hearsay::log
