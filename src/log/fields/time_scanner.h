// Takes the pieces that times are made of from the front of a text. What fails to take consumes nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include "base/text.h"

namespace hearsay::log {

class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : rest_(text) {}

  static bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
  /// As POSIX has it.
  static int full_year(int two_digits) { return two_digits + (two_digits < 69 ? 2000 : 1900); }

  bool at_end() const { return rest_.empty(); }
  char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }
  /// How many digits follow.
  std::size_t digits(std::size_t ahead = 0) const {
    std::size_t count = 0;
    while (is_digit(peek(ahead + count))) ++count;
    return count;
  }

  /// -1 if fewer than `least` digits follow.
  int take_number(std::size_t least, std::size_t most) {
    std::size_t size = 0;
    int number = 0;
    for (; size < most && is_digit(peek(size)); ++size) number = number * 10 + (rest_[size] - '0');
    if (size < least) return -1;
    rest_.remove_prefix(size);
    return number;
  }

  /// All digits that follow, as nanoseconds.
  std::uint32_t take_fraction() {
    std::uint32_t nanoseconds = 0;
    for (int place = 0; place < 9; ++place) nanoseconds = nanoseconds * 10 + take_number(0, 1);
    take_while(is_digit);
    return nanoseconds;
  }

  bool take(char c) {
    if (at_end() || peek() != c) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// In any letter case.
  bool take(std::string_view lower_case) {
    if (!std::ranges::equal(rest_.substr(0, lower_case.size()), lower_case, {}, lower)) return false;
    rest_.remove_prefix(lower_case.size());
    return true;
  }

  /// The character taken, or 0.
  char take_one_of(std::string_view characters) {
    const char c = peek();
    return characters.find(c) != std::string_view::npos && take(c) ? c : '\0';
  }

  template <class Predicate>
  std::string_view take_while(Predicate holds) {
    const std::string_view taken = rest_.substr(0, std::ranges::find_if_not(rest_, holds) - rest_.begin());
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Whether there were any.
  bool take_spaces() {
    const std::size_t size = rest_.size();
    while (take(' ') || take('\t') || take("\u202F") || take("\u00A0")) {
    }
    return rest_.size() != size;
  }

  /// A name in full or by its first three letters, counted from 1; or 0.
  int take_month() {
    constexpr std::array<std::string_view, 12> months = {"january",   "february", "march",    "april",
                                                         "may",       "june",     "july",     "august",
                                                         "september", "october",  "november", "december"};
    const int month = take_name(months);
    if (month == 9 && peek() == 't') take('t');
    return month;
  }

  int take_weekday() {
    constexpr std::array<std::string_view, 7> weekdays = {"monday", "tuesday",  "wednesday", "thursday",
                                                          "friday", "saturday", "sunday"};
    return take_name(weekdays);
  }

  /// The hours that AM or PM adds.
  std::optional<int> take_half_of_day() {
    if (take("am") || take("a.m.")) return 0;
    if (take("pm") || take("p.m.")) return 12;
    return std::nullopt;
  }

  /// +1, +01, +0130, +01:30 or +01:30:15, as seconds.
  std::optional<std::int32_t> take_offset() {
    TimeScanner ahead = *this;
    const bool is_east = ahead.take('+');
    if (!is_east && !ahead.take('-') && !ahead.take("\u2212")) return std::nullopt;
    const std::size_t size = ahead.digits();
    const int hours = ahead.take_number(1, size == 3 ? 1 : 2);
    const int minutes = size > 2 || ahead.take(':') ? ahead.take_number(2, 2) : 0;
    const int seconds = size == 2 && ahead.take(':') ? ahead.take_number(2, 2) : 0;
    if (size > 4 || std::min({hours, minutes, seconds}) < 0 || hours > 23 ||
        std::max(minutes, seconds) > 59) {
      return std::nullopt;
    }
    *this = ahead;
    return (is_east ? 1 : -1) * ((hours * 60 + minutes) * 60 + seconds);
  }

  /// Z, UTC or GMT, an offset, or both as in GMT+0100.
  std::optional<std::int32_t> take_utc_or_offset() {
    TimeScanner ahead = *this;
    if ((ahead.take("utc") || ahead.take("gmt") || ahead.take("ut") || ahead.take("z")) &&
        !is_letter(ahead.peek())) {
      *this = ahead;
      return take_offset().value_or(0);
    }
    return take_offset();
  }

  /// CEST or Europe/Paris; empty if nothing of the kind follows.
  std::string_view take_zone_name() {
    if (peek() < 'A' || peek() > 'Z') return {};
    bool is_path = false;
    return take_while([&](char c) {
      is_path |= c == '/';
      return is_letter(c) || (is_path && (is_digit(c) || c == '/' || c == '_' || c == '-' || c == '+'));
    });
  }

 private:
  static char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

  int take_name(std::span<const std::string_view> names) {
    const char first = lower(peek());
    for (std::size_t index = 0; index < names.size(); ++index) {
      const std::string_view name = names[index];
      if (name[0] == first && (take(name) || take(name.substr(0, 3)))) return static_cast<int>(index + 1);
    }
    return 0;
  }

  std::string_view rest_;
};

}  // namespace hearsay::log
