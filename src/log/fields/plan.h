// The alphabet's tests, arranged so that a value costs the same however many tests there are.
//
// The k literals that a field is compared with cut the numbers (or strings, or booleans) into 2k + 1 ranks:
// below the first literal, equal to it, between it and the next, and so on. A value only sets the *mark* of
// its rank. Each comparison is then a union of marks, taken for 64 events at once. A list sets a mark for
// each element, which makes every comparison true of "some element".
#pragma once

#include <cstdint>

#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/fields/name_table.h"
#include "log/fields/pattern_set.h"

namespace hearsay::log {

/// The marks of the ranks of one type of value in one field.
struct Scale {
  std::uint32_t first = 0;
  std::uint32_t ranks = 0;  ///< 0 if no test looks at this type.
};

/// One thing to read from each record.
struct FieldPlan {
  enum class Role : std::uint8_t { field, action, sort_key };

  /// Marks that every slot has, counted from `marks`. The booleans' ranks are those of false and true.
  enum Mark : std::uint32_t {
    is_false,
    is_true,
    blank,
    filled,
    reads_false,
    reads_true,
    searched,
    own_marks
  };

  /// Whether a boolean, or a text that reads as one, needs no more than its own mark.
  bool is_flag() const { return tests_booleans && !holds_ids && string_scale.ranks == 0 && patterns.empty(); }

  std::array<Scale, 4> scales() const {
    return {{{marks + is_false, 2}, {marks + reads_false, 2}, number_scale, string_scale}};
  }

  Role role = Role::field;
  bool holds_ids = false;
  bool tests_booleans = false;
  bool compares_numbers = false;
  bool orders_strings = false;  ///< Else all unequal strings take rank 0.
  bool tests_text = false;      ///< Some test depends on what a text says.
  std::uint32_t marks = 0;
  Scale number_scale;
  Scale string_scale;
  std::vector<Number> numbers;             ///< Ascending.
  std::vector<std::int64_t> rank_starts;   ///< The least integer of each number rank but the first.
  std::vector<std::uint16_t> small_ranks;  ///< The ranks of 0, 1, 2 and so on, where a search would be long.
  NameTable strings;                       ///< Numbered in ascending order. For the action, the actions.
  std::uint32_t first_pattern_mark = 0;
  PatternSet patterns;
  Field field;
  std::string flat;
};

/// A test holds where one of these words has a bit. Each mark has three words: its own, the union of the
/// lower ranks of its scale, and the union of the higher ones.
using Derivation = std::vector<std::uint32_t>;
enum Part : std::uint32_t { own_part, lower_part, higher_part, parts };

struct Plan {
  /// `action_field` and `sort_field` are names as options give them; an empty `sort_field` means none.
  Plan(const Alphabet& alphabet, const std::string& action_field, const std::string& sort_field);

  /// The slots that a flat key or a column of this name feeds.
  std::vector<std::uint32_t> slots_named(std::string_view name) const;

  std::vector<FieldPlan> slots;  ///< The alphabet's fields, then the sort key if any, then the action.
  std::uint32_t fields = 0;
  std::uint32_t action_slot = 0;  ///< Also the number of id columns: the sort key travels as an id.
  std::uint32_t marks = 0;
  std::vector<Derivation> tests;
};

}  // namespace hearsay::log
