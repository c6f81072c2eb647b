// --time-format. The C library's strptime() cannot serve: it has no fraction, follows the locale, drops zone
// names, and does not tell whether the text had a year.
#include "base/error.h"
#include "log/fields/time_parts.h"
#include "log/fields/time_scanner.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

/// Takes what follows a percent sign; 0 at the format's end. Padding and locale flags do not matter here.
char take_directive(std::string_view& format) {
  format.remove_prefix(std::min(format.find_first_not_of("-_0^:EO"), format.size()));
  if (format.empty()) return '\0';
  const char letter = format.front();
  format.remove_prefix(1);
  return letter;
}

/// Empty unless the directive stands for several.
std::string_view expansion_of(char directive) {
  switch (directive) {
    case 'c': return "%a %b %d %H:%M:%S %Y";
    case 'D':
    case 'x': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'r': return "%I:%M:%S %p";
    case 'R': return "%H:%M";
    case 'T':
    case 'X': return "%H:%M:%S";
    case 'n':
    case 't': return " ";
    default: return {};
  }
}

class FormatParser {
 public:
  explicit FormatParser(std::string_view text) : in_(text) {}

  std::optional<TimeParts> parse(std::string_view format) {
    if (!match(format) || !in_.at_end()) return std::nullopt;
    if (unix_seconds_) {
      parts_.kind = TimeParts::Kind::full;
      parts_.second = *unix_seconds_;
      parts_.offset = 0;
      return parts_;
    }
    if (has_twelve_hours_) hour_ = hour_ % 12 + half_of_day_;
    if (!parts_.set_clock(hour_, minute_, second_) || !set_date()) return std::nullopt;
    return parts_;
  }

 private:
  static constexpr int absent = -1;

  bool match(std::string_view format) {
    while (!format.empty()) {
      const char next = format.front();
      format.remove_prefix(1);
      if (next == ' ') {
        in_.take_spaces();
      } else if (next == '%' ? !match_directive(take_directive(format)) : !in_.take(next)) {
        return false;
      }
    }
    return true;
  }

  bool take(int& part, std::size_t least_digits, std::size_t most_digits) {
    in_.take_spaces();
    part = in_.take_number(least_digits, most_digits);
    return part >= 0;
  }

  bool match_directive(char directive) {
    switch (directive) {
      case 'Y': return take(year_, 4, 4);
      case 'y':
        if (!take(year_, 2, 2)) return false;
        year_ = TimeScanner::full_year(year_);
        return true;
      case 'm': return take(month_, 1, 2);
      case 'b':
      case 'B':
      case 'h': month_ = in_.take_month(); return month_ != 0;
      case 'd':
      case 'e': return take(day_, 1, 2);
      case 'j': return take(day_of_year_, 1, 3);
      case 'a':
      case 'A': return in_.take_weekday() != 0;
      case 'u':
      case 'w': return in_.take_one_of("01234567") != 0;
      case 'H':
      case 'k': return take(hour_, 1, 2);
      case 'I':
      case 'l': has_twelve_hours_ = true; return take(hour_, 1, 2) && hour_ <= 12;
      case 'p':
      case 'P': half_of_day_ = in_.take_half_of_day().value_or(absent); return half_of_day_ != absent;
      case 'M': return take(minute_, 1, 2);
      case 'S': return take(second_, 1, 2);
      case 'f':
        if (in_.digits() == 0) return false;
        parts_.nanosecond = in_.take_fraction();
        return true;
      case 's': return take_unix_seconds();
      case 'z': parts_.offset = in_.take_utc_or_offset(); return parts_.offset.has_value();
      case 'Z': return take_zone();
      case '%': return in_.take('%');
      default: return !expansion_of(directive).empty() && match(expansion_of(directive));
    }
  }

  bool take_unix_seconds() {
    constexpr int most_digits = 10;  // So that %s%f reads milliseconds.
    if (in_.digits() == 0) return false;
    unix_seconds_ = 0;
    for (int place = 0; place < most_digits && in_.digits() != 0; ++place) {
      unix_seconds_ = *unix_seconds_ * 10 + in_.take_number(1, 1);
    }
    return true;
  }

  bool take_zone() {
    if (const std::optional<std::int32_t> offset = in_.take_utc_or_offset()) {
      if (!parts_.offset) parts_.offset = offset;
      return true;
    }
    parts_.zone = in_.take_zone_name();
    return !parts_.zone.empty();
  }

  bool set_date() {
    if (day_of_year_ != absent) {
      parts_.set_date(year_, 1, 1);
      parts_.days.fill(*parts_.days[0] + day_of_year_ - 1);
      return day_of_year_ > 0 && parts_.days[0] <= day_number(year_, 12, 31);
    }
    if (year_ == absent && month_ == absent) return true;
    return parts_.set_date(year_, month_ == absent ? 1 : month_, day_ == absent ? 1 : day_);
  }

  TimeScanner in_;
  TimeParts parts_;
  int year_ = absent;
  int month_ = absent;
  int day_ = absent;
  int day_of_year_ = absent;
  int hour_ = 0;
  int minute_ = 0;
  int second_ = 0;
  int half_of_day_ = 0;
  bool has_twelve_hours_ = false;
  std::optional<std::int64_t> unix_seconds_;
};

/// The letters of a format's directives, with those that stand for several expanded.
std::string directives_of(std::string_view format) {
  std::string letters;
  for (std::size_t at = 0; (at = format.find('%')) != std::string_view::npos;) {
    format.remove_prefix(at + 1);
    const char directive = take_directive(format);
    const std::string_view expansion = expansion_of(directive);
    letters += expansion.empty() ? std::string(1, directive) : directives_of(expansion);
  }
  return letters;
}

}  // namespace

std::optional<TimeParts> parse_time(std::string_view text, std::string_view format) {
  return FormatParser(trimmed(text)).parse(format);
}

void check_time_format(std::string_view format) {
  const std::string letters = directives_of(format);
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  const auto refuse = [&](const std::string& fault, const char* remedy) {
    throw Error("the time format " + quote(format) + " " + fault, remedy);
  };
  const char* example = "write it as for strptime, as in --time-format '%d-%m-%Y %H:%M:%S.%f'";
  if (const std::size_t at = letters.find_first_not_of("YymbBhdejaAuwHkIlpPMSfszZ%");
      at != std::string::npos) {
    refuse(letters[at] == '\0' ? "ends in a percent sign"
                               : "has the unknown part " + quote(std::string{'%', letters[at]}),
           example);
  }
  if (!has("YymbBhdejHkIlMSs")) refuse("has no part of a date or time", example);
  for (const char* same : {"Yy", "mbBh", "de", "HkIl", "M", "S"}) {
    if (letters.find_first_of(same) != letters.find_last_of(same)) {
      refuse("has one part twice", "%m is the month, and %M the minute");
    }
  }
  if (has("Il") != has("pP")) refuse("cannot tell morning from afternoon", "write %I with %p, or %H alone");
  if (has("de") && !has("mbBhj")) refuse("has a day but no month", "%m is the month, and %M the minute");
  if (has("s") && has("YymbBhdejHkIlMS")) refuse("has %s beside other parts", "%s is the whole Unix time");
  if (has("aAuw") && !has("dejs")) refuse("has a weekday but no date", "give the weekday a field of its own");
}

}  // namespace hearsay::log
