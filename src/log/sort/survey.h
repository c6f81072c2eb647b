// The first pass over one field that events are sorted by. Whether 01/02 is in January, and whether 1,234 is
// a fraction, is settled by looking at all of its values.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/time_parts.h"

namespace hearsay::log {

/// How the values of one field are read.
struct KeySpelling {
  std::optional<TimeParts::Kind> time;  ///< Nothing for numbers.
  DateOrder date_order = day_first;
  bool decimal_commas = false;
  bool operator==(const KeySpelling&) const = default;
};

struct KeyFindings {
  KeySpelling spelling;
  DateOrders doubtful_orders = 0;  ///< If several fit all dates, and sort them differently.
  bool has_values = false;
  bool has_zones = false;
  bool fits_format = false;
  /// For times with no date or no year: the day or year in which each file begins, as 0 or 1.
  std::vector<int> first_periods;
};

/// Never throws: a bad value is passed over here, and reported when its key is made.
class KeySurvey {
 public:
  KeySurvey(const TimeOptions& options, std::size_t files);

  void note(std::string_view text, std::size_t file);
  KeyFindings findings() const;

 private:
  using Days = decltype(TimeParts::days);

  struct FileTimes {
    std::optional<TimeParts> first;
    std::int64_t previous = 0;
  };

  void note_first(std::string_view text);
  void note_time(const TimeParts& parts, FileTimes& file);
  void note_date(const Days& days);
  void note_offset(std::int64_t offset);
  bool sort_alike(DateOrder a, DateOrder b) const;
  std::vector<int> first_periods(DateOrder order) const;

  std::string format_;
  Rfc3339Reader rfc3339_;
  KeyFindings found_;
  DateOrders possible_;
  DateOrders customary_ = all_date_orders;
  std::set<Days> dates_;  ///< Only while several orders are possible.
  Days last_date_;
  std::optional<std::int64_t> offset_;
  bool offsets_differ_ = false;
  bool crosses_period_ = false;
  std::vector<FileTimes> files_;
};

}  // namespace hearsay::log
