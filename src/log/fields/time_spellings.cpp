// The spellings that need no --time-format:   [weekday] date [clock] [zone]   or   clock [zone].
// Where the month has a name, the year may also stand after the clock or the zone, or be missing.
#include "log/fields/time_parts.h"
#include "log/fields/time_scanner.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

class SpellingParser {
 public:
  explicit SpellingParser(std::string_view text) : in_(text) {}

  std::optional<TimeParts> parse() {
    if (in_.take_weekday() != 0) {
      in_.take('.');
      take_comma();
      if (starts_clock()) return std::nullopt;
    }
    if (starts_clock()) {
      if (!take_clock()) return std::nullopt;
    } else if (!take_date() || !take_clock_after_date()) {
      return std::nullopt;
    }
    take_late_year();
    take_zone();
    take_late_year();
    if (!in_.at_end() || parts_.fitting() == 0) return std::nullopt;
    return parts_;
  }

 private:
  static constexpr std::string_view date_marks = "-/. ";
  static constexpr int no_year = -1;

  bool starts_clock() const {
    const std::size_t size = in_.digits();
    return (size == 1 || size == 2) && in_.peek(size) == ':';
  }

  void take_comma() {
    in_.take(',');
    in_.take_spaces();
  }

  /// The mark between two parts of a date, or 0.
  char take_mark() {
    const char mark = in_.take_one_of(date_marks);
    if (mark == '.' || mark == ' ') in_.take_spaces();
    return mark;
  }

  int take_day_of_named_month() {
    const int day = in_.take_number(1, 2);
    for (const std::string_view ordinal : {"st", "nd", "rd", "th"}) {
      if (in_.take(ordinal)) break;
    }
    return day;
  }

  bool take_date() {
    const std::size_t size = in_.digits();
    if (size == 4) return take_date_from_year();
    if (size == 8 || size == 12 || size == 14) {
      const int year = in_.take_number(4, 4);
      const int month = in_.take_number(2, 2);
      return parts_.set_date(year, month, in_.take_number(2, 2));
    }
    if (size == 0) {
      month_ = in_.take_month();
      if (month_ == 0) return false;
      take_mark();
      day_ = take_day_of_named_month();
      return in_.digits() == 0 && take_year_of_named_month(false);
    }
    TimeScanner numeric = in_;
    day_ = take_day_of_named_month();
    take_mark();
    month_ = in_.take_month();
    if (month_ != 0) return take_year_of_named_month(size == 2);
    in_ = numeric;
    return size <= 2 && take_numeric_date();
  }

  bool take_date_from_year() {
    const int year = in_.take_number(4, 4);
    const char mark = take_mark();
    const int month = in_.digits() != 0 ? in_.take_number(1, 2) : in_.take_month();
    if (take_mark() != mark || in_.digits() > 2) return false;
    return parts_.set_date(year, month, in_.take_number(1, 2));
  }

  bool take_year_of_named_month(bool may_start_with_year) {
    TimeScanner ahead = in_;
    const char mark = ahead.take_one_of("-/.,");
    ahead.take_spaces();
    const std::size_t size = ahead.digits();
    // In "Apr 8 21:12" 21 is the hour, and in "8/Apr/21:12:40" the year.
    const bool is_hour = ahead.peek(size) == ':' && mark != '/' && mark != '-';
    if (size != 4 && (size != 2 || is_hour)) return parts_.set_date(no_year, month_, day_);
    in_ = ahead;
    const int year = in_.take_number(size, size);
    if (size == 4) return parts_.set_date(year, month_, day_);
    parts_.set_date(TimeScanner::full_year(year), month_, day_);
    if (may_start_with_year) {
      parts_.days[year_first] = day_number(TimeScanner::full_year(day_), month_, year);
      parts_.customary = only(day_first) | only(month_first);
    }
    return true;
  }

  bool take_numeric_date() {
    const bool may_start_with_year = in_.digits() == 2;
    const int first = in_.take_number(1, 2);
    const char mark = take_mark();
    if (mark == 0 || in_.digits() > 2) return false;
    const int second = in_.take_number(1, 2);
    if (mark == '.') parts_.customary = only(day_first) | only(year_first);
    if (mark != ' ' && in_.peek() == ' ') {
      in_.take_spaces();
      parts_.kind = TimeParts::Kind::no_year;
      parts_.days = {day_number(no_year, second, first), day_number(no_year, first, second),
                     day_number(no_year, first, second)};
      parts_.customary &= ~only(year_first);
      return starts_clock();
    }
    const std::size_t size = take_mark() == mark ? in_.digits() : 0;
    if ((size != 2 && size != 4) || (mark == ' ' && starts_clock())) return false;
    const int third = in_.take_number(size, size);
    const int year = size == 2 ? TimeScanner::full_year(third) : third;
    parts_.kind = TimeParts::Kind::full;
    parts_.days = {day_number(year, second, first), day_number(year, first, second), std::nullopt};
    if (size == 2 && may_start_with_year) {
      parts_.days[year_first] = day_number(TimeScanner::full_year(first), second, third);
    }
    return true;
  }

  /// Whether 14:30:00, 14.30.00 or 14-30-00 follows. With two parts, the last two could be an offset.
  static bool has_three_parts(const TimeScanner& in) {
    const char mark = in.peek(2);
    return (mark == ':' || mark == '.' || mark == '-') && in.digits() == 2 && in.digits(3) == 2 &&
           in.peek(5) == mark && in.digits(6) == 2;
  }

  bool take_clock_after_date() {
    TimeScanner ahead = in_;
    if (ahead.take('-')) {
      if (!has_three_parts(ahead) && ahead.digits() != 6) return true;
    } else if (ahead.take_one_of("Tt_:") == 0) {
      ahead.take(',');
      ahead.take_spaces();
      if (ahead.take('@') || ahead.take("at ") || ahead.take("- ")) ahead.take_spaces();
    }
    if (ahead.digits() == 0) return true;
    in_ = ahead;
    return take_clock();
  }

  bool take_clock() {
    const std::size_t size = in_.digits();
    const bool is_compact = size == 4 || size == 6;
    if (size > 2 && !is_compact) return false;
    const char mark = has_three_parts(in_) ? in_.peek(2) : ':';
    int hour = in_.take_number(1, 2);
    const bool has_minute = is_compact || in_.take(mark);
    const int minute = has_minute ? in_.take_number(1, 2) : 0;
    const bool has_second = is_compact ? size == 6 : has_minute && in_.take(mark);
    const int second = has_second ? in_.take_number(1, 2) : 0;
    const bool has_fraction = in_.peek() == ':' ? in_.digits(1) == 3 : in_.digits(1) != 0;
    if (has_second && has_fraction && in_.take_one_of(".,:") != 0) parts_.nanosecond = in_.take_fraction();
    // "14-05" is an hour with an offset as well as an hour with minutes.
    if (in_.digits() != 0 || (!has_minute && in_.peek() == '-')) return false;

    TimeScanner ahead = in_;
    ahead.take_spaces();
    if (const auto half = ahead.take_half_of_day(); half && !TimeScanner::is_letter(ahead.peek())) {
      if (hour > 12) return false;
      hour = hour % 12 + *half;
      in_ = ahead;
    }
    return parts_.set_clock(hour, minute, second);
  }

  void take_late_year() {
    TimeScanner ahead = in_;
    if (parts_.kind != TimeParts::Kind::no_year || month_ == 0) return;
    if (!ahead.take_spaces() || ahead.digits() != 4) return;
    in_ = ahead;
    parts_.set_date(in_.take_number(4, 4), month_, day_);
  }

  void take_zone() {
    TimeScanner ahead = in_;
    ahead.take_spaces();
    parts_.offset = ahead.take_utc_or_offset();
    if (!parts_.offset) parts_.zone = ahead.take_zone_name();
    if (parts_.offset || !parts_.zone.empty()) in_ = ahead;
    ahead = in_;
    if (ahead.take('[')) {
      const std::string_view name = ahead.take_while([](char c) { return c != ']'; });
      if (name.empty() || !parts_.zone.empty() || !ahead.take(']')) return;
      parts_.zone = name;
      in_ = ahead;
    } else if (parts_.offset) {
      take_zone_remarks();
    }
  }

  // After an offset, Go repeats the zone and adds its monotonic clock, and JavaScript and mail name the zone
  // in parentheses. None of that says anything more.
  void take_zone_remarks() {
    TimeScanner ahead = in_;
    if (!ahead.take_spaces()) return;
    if (ahead.take('(')) {
      ahead.take_while([](char c) { return c != ')'; });
      if (ahead.take(')')) in_ = ahead;
      return;
    }
    const std::optional<std::int32_t> repeated = ahead.take_offset();
    if (repeated ? repeated != parts_.offset : ahead.take_zone_name().size() < 3) return;
    in_ = ahead;
    if (ahead.take(" m=") && ahead.take_one_of("+-") != 0 && !ahead.take_while(is_digit).empty()) {
      if (ahead.take('.')) ahead.take_fraction();
      in_ = ahead;
    }
  }

  TimeScanner in_;
  TimeParts parts_;
  int month_ = 0;  ///< If it has a name.
  int day_ = 0;
};

}  // namespace

std::optional<TimeParts> parse_time(std::string_view text) {
  constexpr std::size_t shortest = std::string_view("9:00").size();
  constexpr std::size_t longest = 128;
  text = trimmed(text);
  if (text.size() < shortest || text.size() > longest) return std::nullopt;
  return SpellingParser(text).parse();
}

}  // namespace hearsay::log
