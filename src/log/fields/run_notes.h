// What a Collector noticed in one run of records. The Context adds it to the Observations.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "log/observations.h"

namespace hearsay::log {

/// How many distinct actions, and how many field names, the observations keep; and how long each may be.
inline constexpr std::size_t most_names = 4096;
inline constexpr std::size_t longest_name = 200;

/// A value that was not used as its writer may have meant it.
struct Oddity {
  enum class Kind : std::uint8_t { compound_action, object_as_value, unread_list };
  Kind kind = Kind::compound_action;
  std::uint32_t slot = 0;
  std::uint32_t event = 0;
};

struct RunNotes {
  std::vector<std::string> actions;
  std::vector<std::string> field_names;
  std::vector<bool> field_occurs;
  /// For each field, the first event whose value is of a type that none of the field's tests can hold of.
  std::vector<std::optional<std::size_t>> misfits;
  std::vector<Oddity> oddities;
  /// For each ignored record, how many of the run's events precede it.
  std::vector<std::uint32_t> ignored;
  /// For each record statement. Lines are as Collector::end_record() was given them.
  std::vector<PatternUse> patterns;
};

/// How many ignored records precede an event, given RunNotes::ignored.
inline std::size_t ignored_before(const std::vector<std::uint32_t>& ignored, std::size_t event) {
  return std::upper_bound(ignored.begin(), ignored.end(), event) - ignored.begin();
}

}  // namespace hearsay::log
