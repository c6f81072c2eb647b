// Warns of a file that runs newest first and has events with equal keys on one lifeline. Sorting is stable,
// so it turns such a file round but leaves those events backwards.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "log/observations.h"
#include "log/sort/sort_fields.h"

namespace hearsay::log {

/// For one file.
class DirectionCheck {
 public:
  explicit DirectionCheck(const Alphabet& alphabet) : alphabet_(&alphabet) {}

  /// For every event, in the file's order.
  void note_event(const Records& records, std::size_t event, const KeyTexts& texts);
  /// Likewise, in a later pass.
  void note_key(std::string_view key);
  void warn(Observations& observations) const;

 private:
  /// Adds the event's lifelines to `tied_`; true if one was there already.
  bool add_lifelines(const Records& records, std::size_t event);

  const Alphabet* alphabet_;
  std::vector<std::string> texts_;  ///< Of the last event.
  BitColumns conditions_;           ///< Of the run at hand.
  std::set<std::string> tied_;      ///< The lifelines of the last events with those texts.
  bool has_last_ = false;           ///< Whether the last event's are among them yet.
  std::optional<Location> tie_;
  std::string key_;
  std::size_t rises_ = 0;
  std::size_t falls_ = 0;
};

}  // namespace hearsay::log
