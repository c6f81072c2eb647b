// The operators that are not finite: comparisons of terms, and modalities with `this`, a time bound, an
// aggregate or an outward look. Formulas and stages refer to them by number; run/data/ carries them out.
// Saves hold a hash of the enums' numbers, so a new kind takes the next one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "base/decimal.h"
#include "hearsay/error.h"

namespace hearsay::logic {

/// Where a modality looks for witnesses.
enum class Reach : std::uint8_t {
  step = 0,        ///< previously, next
  lifeline = 1,    ///< once, earlier, since; eventually, later, until
  causal = 2,      ///< before, after
  concurrent = 3,  ///< concurrent
  anywhere = 4,    ///< anywhere
};

enum class Aggregate : std::uint8_t {
  none = 0,
  count = 1,
  sum = 2,
  distinct = 3,
  min = 4,
  max = 5,
  last = 6
};

/// `witness comparison own`, where `own` is read at the event that `this` means.
struct Match {
  std::uint32_t witness = 0;
  Comparison comparison = Comparison::equal;
  std::uint32_t own = 0;
  /// It stands under `!`. That differs from the opposite comparison where a side has no value.
  bool negated = false;

  auto operator<=>(const Match&) const = default;
};

/// In the time field's unit, or in seconds for dates. A lower limit of 0 is no limit.
struct Bound {
  Decimal least;
  std::optional<Decimal> most;

  auto operator<=>(const Bound&) const = default;
};

/// What an operator computes. Equal ones on equal inputs exist once.
struct DataFunction {
  enum class Kind : std::uint8_t {
    relation = 0,  ///< `relation` holds. Inputs: needed.
    modality = 1,  ///< Inputs: needed, candidate, held. Outputs: has a witness, is its own witness.
    tap = 2,       ///< Hands its one input to the outward formulas.
  };
  static constexpr std::size_t needed_input = 0;     ///< Elsewhere the result is unused, and is false.
  static constexpr std::size_t candidate_input = 1;  ///< The part of the operand that has no `this`.
  static constexpr std::size_t held_input = 2;       ///< The left side of `since` or `until`.

  Kind kind = Kind::relation;
  /// Set if it runs once for each member of this family that the event lies on.
  std::optional<std::uint32_t> family;
  /// Its result is not known at the event itself: a mirror, `concurrent`, `anywhere`, or a relation on that.
  bool outward = false;
  Relation relation;

  Reach reach = Reach::lifeline;
  bool reflexive = false;  ///< The event can be its own witness.
  Carrier carrier;         ///< For `step` and `lifeline`.
  std::vector<Match> keys;
  std::optional<Match> other;  ///< The one comparison that is no key. Never beside a bound.
  std::optional<Bound> bound;

  Aggregate aggregate = Aggregate::none;
  std::uint32_t measured = 0;  ///< The expression that an aggregate other than `count` is taken of.
  bool sole_member = false;    ///< An aggregate `@family`, which is read at the event's one member.
  /// For `count` and `distinct` over `anywhere`: holds once the aggregate compares so with this expression.
  std::optional<Match> threshold;

  /// It has a lower limit, or a bound in an aggregate, so it relies on times that do not fall.
  bool has_window() const { return bound && (!bound->least.is_zero() || aggregate != Aggregate::none); }

  auto operator<=>(const DataFunction&) const = default;
};

struct DataOperator : DataFunction {
  std::string text;   ///< As the spec spells it.
  std::string owner;  ///< The rule, let or final that it first stands in.
  Location location;
};

/// A formula with outward modalities. It keeps the spec's shape, since laws such as `a | !a` fail of
/// undecided values. Operands are earlier nodes.
struct OutwardNode {
  enum class Kind : std::uint8_t {
    known = 0,    ///< The tap `data`: a part with no outward modality.
    awaited = 1,  ///< The outward operator `data`.
    negation = 2,
    conjunction = 3,
    disjunction = 4,
    equivalence = 5,  ///< Of two operands.
    some = 6,         ///< Binds `variable` to each member of `family`.
    all = 7,
  };
  /// The variable of the quantifier that `@family` implies.
  static constexpr std::uint32_t implied_variable = 64;

  Kind kind = Kind::known;
  std::vector<std::uint32_t> operands;
  std::uint32_t data = 0;
  std::uint32_t variable = 0;  ///< For an operator with a family, the variable that holds its member.
  std::uint32_t family = 0;
};

struct Data {
  std::vector<DataOperator> operators;
  std::vector<OutwardNode> outward;
  std::optional<std::int64_t> per_second;  ///< The time field's units in a second, if the spec gives them.
  /// A bound that makes sense only on dates, and one that makes sense only on numbers.
  std::optional<Location> needs_dates;
  std::optional<Location> needs_numbers;
};

/// The operators at the leaves of an outward formula, each once.
std::vector<std::uint32_t> outward_operators(const Data& data, std::uint32_t root);

/// The aggregates whose values the expression reads.
std::vector<std::uint32_t> aggregates_in(const Alphabet& alphabet, std::uint32_t expression);

/// Whether `==` and `distinct` take the expression as a number, and not as an id.
bool is_computed(const Alphabet& alphabet, const Data& data, std::uint32_t expression);

const char* aggregate_name(Aggregate aggregate);

/// The seconds in `ns`, `us`, `ms`, `s`, `min`, `h` or `d`.
std::optional<Decimal> seconds_in(std::string_view unit);

/// A text such as "2s" or "3" in the unit of the spec's bounds; 0 if it is empty. Throws Error.
Decimal read_lateness(std::string_view text, const Data& data);

}  // namespace hearsay::logic
