#include "log/sort/survey.h"

#include <algorithm>
#include <bit>

#include "log/fields/local_numbers.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

std::int64_t place_in_period(const TimeParts& parts, DateOrder order) {
  return parts.days[order].value_or(0) * day_seconds + parts.second - parts.offset.value_or(0);
}

}  // namespace

KeySurvey::KeySurvey(const TimeOptions& options, std::size_t files)
    : format_(options.format), possible_(date_orders_named(options.date_order)), files_(files) {}

void KeySurvey::note_first(std::string_view text) {
  found_.has_values = true;
  const std::optional<TimeParts> parts = parse_time(text, format_, found_.fits_format);
  if (parts && (found_.fits_format || !read_number(trimmed(text)))) found_.spelling.time = parts->kind;
}

void KeySurvey::note(std::string_view text, std::size_t file) {
  if (text.empty()) return;
  if (!found_.has_values) note_first(text);
  if (!found_.spelling.time) {
    found_.spelling.decimal_commas = found_.spelling.decimal_commas || shows_decimal_comma(text);
  } else if (Instant instant; format_.empty() && rfc3339_.read(text, instant)) {
    found_.has_zones |= instant.has_zone;
    offsets_differ_ |= instant.has_zone;
    note_date({rfc3339_.day(), rfc3339_.day(), rfc3339_.day()});
  } else {
    bool fits_format = false;
    const std::optional<TimeParts> parts = parse_time(text, format_, fits_format);
    if (parts && parts->kind == found_.spelling.time) note_time(*parts, files_[file]);
  }
}

void KeySurvey::note_time(const TimeParts& parts, FileTimes& file) {
  if ((possible_ & parts.fitting()) == 0) return;
  possible_ &= parts.fitting();
  customary_ &= parts.customary;
  found_.has_zones |= parts.offset || !parts.zone.empty();
  note_offset(parts.offset ? *parts.offset
                           : static_cast<std::int64_t>(std::hash<std::string_view>()(parts.zone)));
  note_date(parts.days);
  if (parts.kind == TimeParts::Kind::full) return;
  const std::int64_t place = place_in_period(parts, first_of(possible_));
  crosses_period_ |= file.first && periods_crossed(file.previous, place, parts.kind) != 0;
  file.previous = place;
  if (!file.first) {
    file.first = parts;
    file.first->zone = {};
  }
}

void KeySurvey::note_date(const Days& days) {
  if (days == last_date_ || std::has_single_bit(possible_)) return;
  last_date_ = days;
  dates_.insert(days);
}

void KeySurvey::note_offset(std::int64_t offset) {
  offsets_differ_ |= offset_ && offset_ != offset;
  offset_ = offset;
}

// Two readings sort the log alike if they sort its dates alike. That fails where the distance between dates
// matters too: with several zones, or with a new year to be found.
bool KeySurvey::sort_alike(DateOrder a, DateOrder b) const {
  std::vector<std::pair<std::int32_t, std::int32_t>> pairs;
  pairs.reserve(dates_.size());
  for (const Days& days : dates_) pairs.emplace_back(*days[a], *days[b]);
  if (std::ranges::all_of(pairs, [](const auto& pair) { return pair.first == pair.second; })) return true;
  if (pairs.size() > 1 && (offsets_differ_ || found_.spelling.time != TimeParts::Kind::full)) return false;
  std::ranges::sort(pairs);
  return std::ranges::adjacent_find(pairs, [](const auto& x, const auto& y) {
           return (x.first <=> y.first) != (x.second <=> y.second);
         }) == pairs.end();
}

// The files' first times lie on a circle. The log is taken to begin after a gap that spans most of it: with
// one file from 23:00 and another from 00:30, the second begins on the next day.
std::vector<int> KeySurvey::first_periods(DateOrder order) const {
  std::vector<int> periods(files_.size());
  std::vector<std::pair<std::int64_t, std::size_t>> starts;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (files_[file].first) starts.emplace_back(place_in_period(*files_[file].first, order), file);
  }
  std::ranges::sort(starts);
  for (std::size_t after = 1; after < starts.size(); ++after) {
    const std::int64_t period = period_of(*found_.spelling.time);
    if (starts[after].first - starts[after - 1].first <= (crosses_period_ ? period / 2 : period * 3 / 4))
      continue;
    for (std::size_t before = 0; before < after; ++before) periods[starts[before].second] = 1;
  }
  return periods;
}

KeyFindings KeySurvey::findings() const {
  KeyFindings found = found_;
  const DateOrders likely = (possible_ & customary_) != 0 ? possible_ & customary_ : possible_;
  const DateOrder order = first_of(likely);
  found.spelling.date_order = order;
  for (const DateOrder other : {month_first, year_first}) {
    if (other != order && (likely & only(other)) != 0 && !sort_alike(order, other))
      found.doubtful_orders = likely;
  }
  found.first_periods = first_periods(order);
  return found;
}

}  // namespace hearsay::log
