// Copies events from some Records to others, as sorting and joining files do.
#pragma once

#include <algorithm>
#include <span>

#include "log/records.h"

namespace hearsay::log {

/// The ids of one event.
inline std::span<const Id> ids_of(const IdColumn& column, std::size_t event) {
  const std::span<const Id> all = column.ids;
  // With one id an event, the usual case, the event's number is its index.
  if (event < all.size() && all[event].event == event && (event == 0 || all[event - 1].event != event) &&
      (event + 1 == all.size() || all[event + 1].event != event)) {
    return all.subspan(event, 1);
  }
  const auto found =
      std::ranges::equal_range(all, event, {}, [](const Id& id) { return std::size_t{id.event}; });
  return {found.begin(), found.end()};
}

/// Empties `to`, and makes room for up to `most` events. Its details are the caller's to set.
inline void start_rows(Records& to, std::size_t tests, std::size_t fields, std::size_t most) {
  to.count = 0;
  to.tests.reset(tests, most);
  to.ids.resize(fields);
  for (IdColumn& column : to.ids) column.clear();
  to.ignored_times.clear();
  to.ends_execution = false;
}

/// Gives the last event of `to` the ids and values of an event of `from` as well. `from` may have more
/// columns.
inline void merge_row(Records& to, const Records& from, std::size_t event) {
  const auto last = static_cast<std::uint32_t>(to.count - 1);
  for (std::size_t field = 0; field < to.ids.size(); ++field) {
    const IdColumn& column = from.ids[field];
    for (const Id& id : ids_of(column, event)) to.ids[field].add(last, column.text(id));
  }
}

/// Adds an event of `from` to the end of `to`.
inline void append_row(Records& to, const Records& from, std::size_t event) {
  for (std::size_t test = 0; test < to.tests.columns(); ++test) {
    to.tests.set(test, to.count, from.tests.get(test, event));
  }
  ++to.count;
  merge_row(to, from, event);
}

/// Passes on the times of a run's ignored records, which belong to no row. Call it once for each run.
inline void append_ignored_times(Records& to, const Records& from) {
  for (const Id& id : from.ignored_times.ids) to.ignored_times.add(0, from.ignored_times.text(id));
}

/// One event's bit of each column, packed into `row`.
inline void read_row(const BitColumns& columns, std::size_t event, Word* row) {
  for (std::size_t column = 0; column < columns.columns(); ++column)
    put_bit(row, column, columns.get(column, event));
}

inline bool same_row(const BitColumns& a, std::size_t a_event, const BitColumns& b, std::size_t b_event) {
  for (std::size_t column = 0; column < a.columns(); ++column) {
    if (a.get(column, a_event) != b.get(column, b_event)) return false;
  }
  return true;
}

}  // namespace hearsay::log
