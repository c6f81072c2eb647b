#include "log/sort/key_maker.h"

#include <algorithm>
#include <cmath>

#include "base/external_sort.h"
#include "base/text.h"
#include "log/fields/local_numbers.h"
#include "log/fields/value.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

// A number of any length is 0.DIGITS times a power of ten, with no zero at either end of the digits. Its key
// is that power, the digits in pairs, and an end mark that is less than any pair; all inverted if it is
// negative.
void append_decimal(std::string_view text, std::size_t point, std::string& key) {
  constexpr std::int64_t farthest = 1 << 21;
  const std::size_t start = key.size();
  const std::string_view mantissa = text.substr(0, std::min(text.find('e'), text.find('E')));
  const std::size_t first =
      std::ranges::find_if(mantissa, [](char c) { return c >= '1' && c <= '9'; }) - mantissa.begin();
  if (first == mantissa.size()) {
    key += '\x80';
    return;
  }
  point = std::min(point, mantissa.size());
  const auto digits_between = [&](std::size_t from, std::size_t to) {
    return std::ranges::count_if(mantissa.substr(from, to - from), is_digit);
  };
  std::int64_t power = first < point ? digits_between(first, point) : -digits_between(point, first);
  if (mantissa.size() != text.size()) {
    const Number exponent = read_number(text.substr(mantissa.size() + 1)).value_or(0);
    power += static_cast<std::int64_t>(std::clamp<Number>(exponent, -farthest, farthest));
  }
  append_big_endian(key, 0xC00000 + std::clamp(power, -farthest, farthest), 3);
  bool is_odd = false;
  for (const char c : mantissa.substr(first)) {
    if (!is_digit(c)) continue;
    is_odd = !is_odd;
    if (is_odd) key += '\1';
    key.back() = static_cast<char>(key.back() + (c - '0') * (is_odd ? 10 : 1));
  }
  while (key.back() == '\1') key.pop_back();
  key += '\0';
  if (text.starts_with('-')) {
    for (std::size_t at = start; at < key.size(); ++at) key[at] = static_cast<char>(~key[at]);
  }
}

/// Where the fraction begins in a number that read_local_number() took for `value`.
std::size_t decimal_mark_of(std::string_view text, Number value) {
  const std::size_t mark = text.find_last_of(".,");
  if (mark == std::string_view::npos) return mark;
  std::string whole;
  for (const char c : text) {
    if (is_digit(c) || c == 'e' || c == 'E' || c == '-') whole += c;
  }
  return read_number(whole) == value ? std::string_view::npos : mark;
}

}  // namespace

KeyMaker::KeyMaker(std::string field, const TimeOptions& options, KeyFindings findings, bool follows_file,
                   Observations& observations)
    : field_(std::move(field)),
      format_(options.format),
      findings_(std::move(findings)),
      follows_file_(follows_file),
      observations_(&observations) {
  for (const int period : findings_.first_periods) files_.push_back({period});
}

void KeyMaker::append(std::string_view text, std::size_t file, const Locate& locate, std::string& key) {
  try {
    if (text.empty()) {
      throw BadRecord{"this event has no " + quote(field_) + " to sort by",
                      "give every event a number or a time there"};
    }
    if (!findings_.spelling.time) {
      append_number(trimmed(text), key);
      is_first_ = false;
      return;
    }
    Instant instant = read_time(text);
    if (instant.relative && follows_file_) follow(instant, files_[file], locate);
    if (!instant.has_zone && findings_.has_zones && !std::exchange(warned_of_zone_, true)) {
      observations_->warnings.push_back(
          {locate(), "the time " + quote(text) + " has no zone while others have; it was read as UTC",
           "give every time a zone"});
    }
    append_big_endian(key, static_cast<std::uint64_t>(instant.seconds) ^ std::uint64_t{1} << 63);
    append_big_endian(key, instant.nanoseconds + instant.leap, sizeof instant.nanoseconds);
  } catch (const BadRecord& bad) {
    throw located(bad, locate());
  }
}

void KeyMaker::append_number(std::string_view text, std::string& key) const {
  if (!text.empty() && std::ranges::all_of(text, is_digit)) {
    append_decimal(text, text.size(), key);
    return;
  }
  const std::optional<Number> number = read_local_number(text, findings_.spelling.decimal_commas);
  if (!number) refuse(text, is_first_ ? "a number or a time" : "a number, as the first one is");
  append_decimal(text, read_number(text) ? text.find('.') : decimal_mark_of(text, *number), key);
}

Instant KeyMaker::read_time(std::string_view text) {
  const KeySpelling& spelling = findings_.spelling;
  if (Instant instant;
      format_.empty() && spelling.time == TimeParts::Kind::full && rfc3339_.read(text, instant)) {
    return instant;
  }
  bool fits_format = findings_.fits_format;
  const std::optional<TimeParts> parts = parse_time(text, format_, fits_format);
  if (!parts || parts->kind != spelling.time) refuse(text, "a time like the first one");
  if (!parts->days[spelling.date_order]) refuse_date_order(text, only(spelling.date_order));
  if (parts->agreeing(spelling.date_order, findings_.doubtful_orders) != findings_.doubtful_orders) {
    refuse_ambiguous_date(text, findings_.doubtful_orders);
  }
  const std::optional<Instant> instant = parts->instant(spelling.date_order);
  if (!instant) refuse(text, "a time in a known zone");
  return *instant;
}

void KeyMaker::follow(Instant& instant, FileTimes& file, const Locate& locate) {
  const TimeParts::Kind kind = *findings_.spelling.time;
  if (file.previous) file.period += periods_crossed(*file.previous, instant.seconds, kind);
  file.previous = instant.seconds;
  instant.seconds += file.period * period_of(kind);
  if (file.period == 0 || std::exchange(warned_of_period_, true)) return;
  const std::string lacking = kind == TimeParts::Kind::no_date ? "date" : "year";
  observations_->warnings.push_back({locate(),
                                     "the times in " + quote(field_) + " have no " + lacking +
                                         ", and were taken to cross " + std::string(period_boundary(kind)) +
                                         " before this line",
                                     "to be sure of the order, sort by times that have a " + lacking});
}

void KeyMaker::refuse(std::string_view text, const std::string& expected) const {
  throw BadRecord{"cannot sort by " + quote(field_) + ": " + quote(text) + " is not " + expected,
                  format_.empty()
                      ? "write them all as numbers, or all as ISO 8601 times such as "
                        "2024-03-01T09:30:00Z, or give their spelling with --time-format"
                      : "the time format " + quote(format_) + " must account for every character"};
}

}  // namespace hearsay::log
