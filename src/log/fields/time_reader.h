// Reads the times in one field of one file, in the file's order. docs/times.md lists the spellings.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hearsay::log {

struct TimeOptions {
  std::string date_order;  ///< dmy, mdy or ymd; empty if not given.
  std::string format;      ///< In the notation of strptime; empty if not given.
};

struct Instant {
  std::int64_t seconds = 0;       ///< Since 1970, in UTC. A time with no zone counts as UTC.
  std::uint32_t nanoseconds = 0;  ///< A leap second counts as the last nanosecond before it.
  bool relative = false;          ///< It has no year or no date, so the reader's previous time placed it.
  bool has_zone = false;
};

class TimeReader {
 public:
  using State = std::array<std::int64_t, 5>;

  explicit TimeReader(TimeOptions options = {});

  /// Nothing if the text is no time. Throws BadRecord, naming the flag that settles it, if the text has two
  /// readings and the times before it allow both.
  std::optional<Instant> read(std::string_view text);

  /// "midnight" or "a new year" once relative times have been followed across one; empty until then.
  std::string_view crossed() const;

  State state() const;
  /// False, with nothing changed, if no reader could have had that state.
  bool restore(const State& state);

 private:
  TimeOptions options_;
  State state_{};
};

}  // namespace hearsay::log
