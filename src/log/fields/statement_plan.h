// The spec's record statements, arranged for running: their patterns compiled and gathered by the text that
// they search, and each field that they make tied to the slots that it feeds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/fields/likeness.h"
#include "log/fields/pattern_set.h"
#include "log/fields/plan.h"
#include "log/patterns/regex.h"

namespace hearsay::log {

/// A field that statements set.
struct MadeField {
  std::string name;
  std::vector<InnerSlot> slots;         ///< Of the field itself, and of the paths that begin with it.
  std::vector<std::uint32_t> searches;  ///< Those that search one of these slots.
};

/// All the patterns that search one text.
struct Search {
  std::optional<std::uint32_t> slot;      ///< Else the record's whole text.
  std::vector<std::uint32_t> statements;  ///< For each pattern, ascending.
  PatternSet patterns;
  Likeness likeness;
};

/// What a statement with a pattern needs.
struct PatternPlan {
  Regex regex;
  std::uint32_t search = 0;
  std::uint32_t run_end = 0;          ///< The next statement that is not of this search.
  std::vector<std::uint32_t> groups;  ///< The made field of each name.
};

struct StatementPlan {
  static constexpr std::uint32_t made_action = 0;

  /// `field_slots` has the slot of each of the statements' fields. Throws Error for a bad pattern.
  StatementPlan(RecordStatements statements, std::vector<std::uint32_t> field_slots, const Plan& plan);

  RecordStatements records;
  std::vector<std::uint32_t> slots;
  std::vector<MadeField> made;
  std::vector<Search> searches;
  std::vector<std::optional<PatternPlan>> patterns;  ///< For each statement.
  std::vector<std::uint32_t> assigned;               ///< For each statement; the made field of an `assign`.
  std::vector<PatternSet> test_patterns;             ///< For each test.
  /// An ignored record needs the statements before this one, since they may give it its time.
  std::uint32_t time_known = 0;
  bool reads_whole_text = false;
};

}  // namespace hearsay::log
