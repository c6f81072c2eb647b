// What the readers noticed on the way. Of several files it keeps what does not depend on which was read
// first.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace hearsay::log {

/// The line that most resembles a pattern.
struct NearLine {
  std::string file;
  std::uint64_t line = 0;
  std::string text;            ///< What the pattern searched, shortened.
  std::uint32_t likeness = 0;  ///< How many trigrams the two share; with none, it is just the first line.
};

/// What became of a record statement's pattern.
struct PatternUse {
  bool matched = false;             ///< The statement applied to some record.
  std::optional<NearLine> nearest;  ///< Unless it did; none if it never had a text to search.

  void add(const PatternUse& other);
};

/// Complete once every reader has returned false.
struct Observations {
  std::vector<std::string> actions;      ///< Distinct actions met, up to a bound, for suggestions.
  std::vector<std::string> field_names;  ///< Likewise; nested ones spelt with dots.
  std::vector<bool> field_occurs;        ///< For each of the alphabet's fields; exact.
  std::vector<PatternUse> patterns;      ///< For each record statement; unused for those with no pattern.
  std::vector<Warning> warnings;
  std::map<std::string, std::size_t> topics;  ///< The places in `warnings` of those that are given once.
  std::optional<Error> cut_off;               ///< A file ended inside a record. All before it was read.
  std::uint64_t ignored = 0;                  ///< Records that `ignore` dropped.
  std::uint64_t missing_sends = 0;            ///< Clock entries that `allow_missing_sends` dropped.

  /// Whether warn_once() would drop a warning about this file.
  bool has_warned(const std::string& topic, std::string_view file) const;
  /// Each keeps one, that of the file whose name comes first.
  void warn_once(const std::string& topic, Warning warning);
  void note_cut_off(Error error);

  /// Takes in the observations of other files.
  void add(const Observations& other);
  /// Puts the names and the warnings in order, once the observations are complete.
  void sort();
};

}  // namespace hearsay::log
