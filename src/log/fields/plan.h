// The alphabet's tests, arranged so that a value costs the same however many tests there are.
//
// The k literals that a field is compared with cut the numbers (or strings, or booleans) into 2k + 1 ranks:
// below the first literal, equal to it, between it and the next, and so on. A value only sets the *mark* of
// its rank. Each comparison is then a union of marks, taken for 64 events at once. A list sets a mark for
// each element, which makes every comparison true of "some element".
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "hearsay/limits.h"
#include "log/fields/name_table.h"
#include "log/fields/pattern_set.h"
#include "log/fields/time_reader.h"

namespace hearsay::log {

/// The marks of the ranks of one type of value in one field.
struct Scale {
  std::uint32_t first = 0;
  std::uint32_t ranks = 0;  ///< 0 if no test looks at this type.
};

/// A slot whose path begins with some field's name, which spells the first `keys` of its keys.
struct InnerSlot {
  std::uint32_t slot = 0;
  std::uint32_t keys = 0;
};

/// One thing to read from each record.
struct FieldPlan {
  /// A container is the front of a longer path, as `log` is of `.log.level`. A format that knows nothing of
  /// paths feeds it like any field, and the Collector looks inside.
  enum class Role : std::uint8_t { field, action, sort_key, container };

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
  bool is_flag() const {
    return tests_booleans && !is_held && !holds_ids && string_scale.ranks == 0 && patterns.empty();
  }

  std::array<Scale, 4> scales() const {
    return {{{marks + is_false, 2}, {marks + reads_false, 2}, number_scale, string_scale}};
  }

  Role role = Role::field;
  bool is_held = false;    ///< Its values wait for the record's end: for statements, or as a container's.
  bool holds_ids = false;  ///< Its values travel in Records::ids.
  bool names_ids = false;  ///< A family or a channel takes its ids from it.
  bool keeps_spelling = false;  ///< It holds times or sort keys, in which "7.0" is not "7".
  bool tests_booleans = false;
  bool compares_numbers = false;
  bool feeds_terms = false;     ///< A term or a time bound reads it, and it names no member or message.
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
  std::vector<InnerSlot> inner;  ///< For a container.
};

/// A test holds where one of these words has a bit. Each mark has three words: its own, the union of the
/// lower ranks of its scale, and the union of the higher ones.
using Derivation = std::vector<std::uint32_t>;
enum Part : std::uint32_t { own_part, lower_part, higher_part, parts };

struct StatementPlan;

struct Plan {
  /// `action_field` and `sort_fields` are names as options give them.
  explicit Plan(const Alphabet& alphabet, const std::string& action_field = "",
                const std::vector<std::string>& sort_fields = {}, const Limits& limits = {},
                TimeOptions time_options = {});

  /// The slots that a flat key or a column of this name feeds.
  std::vector<std::uint32_t> slots_named(std::string_view name) const;
  /// The slots that a member of nested objects feeds, given its own key and those round it, outermost first.
  std::vector<std::uint32_t> slots_at(std::span<const std::string_view> keys) const;
  /// False if no slot can be reached through a record's member of this key.
  bool may_read(std::string_view key) const { return names.find(key) != NameTable::absent; }

  /// The alphabet's fields, the sort keys, the action, the fields that only statements read, the containers.
  std::vector<FieldPlan> slots;
  std::uint32_t fields = 0;
  std::uint32_t action_slot = 0;  ///< Also the number of id columns: the sort keys travel as ids.
  std::uint32_t first_container = 0;
  std::optional<std::uint32_t> time_slot;
  std::uint32_t marks = 0;
  std::vector<Derivation> tests;
  std::shared_ptr<const StatementPlan> statements;  ///< Null if the spec has none.
  NameTable names;                                  ///< Of all slots, flat.
  std::size_t nesting = 0;
  TimeOptions times;
};

}  // namespace hearsay::log
