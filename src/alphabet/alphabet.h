// What a spec can see of an event: tests on its action and fields, and the lifelines that it lies on.
// With only processes and declared actions, this is the paper's distributed alphabet (section 2.1).
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "alphabet/expression.h"
#include "base/bits.h"
#include "hearsay/error.h"

namespace hearsay {

/// `.a.b` is {"a", "b"}: nested, or else the flat key "a.b". `."a.b"` is {"a.b"}.
struct Field {
  /// `[element]` after the key numbered `key`, as in `.value[0]`.
  struct Position {
    std::uint32_t key = 0;
    std::uint32_t element = 0;
    auto operator<=>(const Position&) const = default;
  };

  std::vector<std::string> keys;
  std::vector<Position> positions;  ///< In the order written.

  std::string flat() const;  ///< The keys joined by dots, with their positions.
  auto operator<=>(const Field&) const = default;
};

/// Holds every 64-bit integer and every double exactly. Other numbers are rounded to a double first.
using Number = long double;
using Literal = std::variant<bool, Number, std::string>;

// Tokens and saves hold a hash of these numbers, so a new kind takes the next one.
enum class TestKind { action = 0, truth = 1, has = 2, compare = 3, match = 4 };
enum class Comparison { equal = 0, unequal = 1, less = 2, less_equal = 3, greater = 4, greater_equal = 5 };

inline bool is_order(Comparison comparison) {
  return comparison != Comparison::equal && comparison != Comparison::unequal;
}
/// The comparison that means the same with its sides exchanged.
Comparison mirrored(Comparison comparison);
/// The comparison that holds of two numbers just when this one does not.
Comparison opposite(Comparison comparison);
const char* comparison_symbol(Comparison comparison);

struct Test {
  TestKind kind = TestKind::action;
  std::string text;         ///< The action's name, or the RE2 pattern.
  std::uint32_t field = 0;  ///< Unless the kind is `action`.
  Comparison comparison = Comparison::equal;
  Literal literal;
};

/// A comparison of two expressions.
struct Relation {
  std::uint32_t left = 0;
  Comparison comparison = Comparison::equal;
  std::uint32_t right = 0;

  auto operator<=>(const Relation&) const = default;
};

/// A node of a Boolean circuit over the tests. Its operands are earlier conditions.
struct Condition {
  enum class Kind { always = 0, test = 1, negation = 2, conjunction = 3, disjunction = 4 };
  Kind kind = Kind::always;
  std::uint32_t left = 0;  ///< For `test`, the test.
  std::uint32_t right = 0;
};

struct Process {
  std::string name;
  std::uint32_t condition = 0;  ///< Holds at the process's events.
  bool by_actions = false;      ///< Its events come from `action … at` statements.
};

struct Family {
  std::string name;
  std::vector<std::uint32_t> fields;   ///< One member for each combination of ids in these.
  std::optional<std::uint32_t> until;  ///< The condition that ends a member.
};

/// The sending or the receiving side of a channel.
struct ChannelEnd {
  std::vector<std::uint32_t> fields;   ///< A message's id is a combination of ids in these, by position.
  std::optional<std::uint32_t> where;  ///< The condition that an event must meet.
};

struct Channel {
  std::string name;
  ChannelEnd send;
  ChannelEnd receive;  ///< As many fields as `send`.
  bool unicast = false;
  bool optional = false;  ///< A receive whose message is never sent has no sender.
  bool retried = false;   ///< A lifeline may send a message again; the first send counts.
};

/// A statement that turns records into events. They apply to each record in order.
struct RecordStatement {
  enum class Kind { action_from = 0, field_from = 1, assign = 2, ignore = 3, ignore_others = 4 };

  /// A condition on the record as the earlier statements left it. Its operands are earlier nodes.
  struct Node {
    enum class Kind { always = 0, test = 1, relation = 2, negation = 3, conjunction = 4, disjunction = 5 };
    Kind kind = Kind::always;
    std::uint32_t left = 0;  ///< For `test`, the test in RecordStatements::tests.
    std::uint32_t right = 0;
    Relation relation;
  };

  Kind kind = Kind::ignore_others;
  std::string name;                     ///< The action of `action_from`, or the field that `assign` sets.
  std::optional<std::uint32_t> source;  ///< The field that the pattern searches; else the whole text.
  std::string pattern;                  ///< For RE2, with its groups spelt `(?P<name>`.
  std::uint32_t value = 0;              ///< The expression of `assign`.
  std::vector<Node> condition;          ///< Of `assign` and `ignore`. The last node decides; none is true.
  Location location;
};

/// Its fields, tests and expressions are numbered apart from those that the events have.
struct RecordStatements {
  std::vector<Field> fields;
  std::vector<Test> tests;
  std::vector<Expression> expressions;
  std::vector<RecordStatement> statements;
};

/// An action declared by `action … at`.
struct Action {
  std::string name;
  std::uint32_t test = 0;
  std::vector<std::uint32_t> processes;  ///< The paper's loc(a), ascending.
};

struct Alphabet {
  std::vector<Field> fields;
  std::vector<Test> tests;
  std::vector<Condition> conditions;
  std::vector<Process> processes;
  std::vector<Family> families;
  std::vector<Channel> channels;
  std::vector<Action> actions;
  RecordStatements records;
  std::vector<Expression> expressions;
  std::optional<std::uint32_t> time_field;  ///< Set if the spec has a time bound.
  bool implicit_process = false;  ///< The spec names no lifeline, and processes[0] holds every event.

  /// Whether a family or channel takes ids from the field.
  bool holds_ids(std::uint32_t field) const;
  /// Whether an expression or a time bound reads the field. Its values then travel as ids do.
  bool holds_values(std::uint32_t field) const;
  /// Whether two declared actions share no process.
  bool independent(std::uint32_t action, std::uint32_t other) const;
  /// Only processes with declared actions, and no test of a field.
  bool closed() const;
};

/// Fills `conditions` with a column for each condition, from a column for each test. Bits past `count` are 0.
void evaluate_conditions(const Alphabet& alphabet, const BitColumns& tests, std::size_t count,
                         BitColumns& conditions);

/// What carries state from event to event: a process, the members of a family, or the messages of a channel.
/// `log` is the whole log in the order checked; it adds no causality.
struct Carrier {
  enum class Kind : std::uint8_t { process = 0, family = 1, channel = 2, log = 3 };
  Kind kind = Kind::process;
  std::uint32_t index = 0;

  static Carrier process(std::uint32_t index) { return {Kind::process, index}; }
  static Carrier family(std::uint32_t index) { return {Kind::family, index}; }
  static Carrier channel(std::uint32_t index) { return {Kind::channel, index}; }
  static Carrier log() { return {Kind::log, 0}; }
  auto operator<=>(const Carrier&) const = default;
};

/// Every process, then every family, then every channel.
std::vector<Carrier> all_carriers(const Alphabet& alphabet);
const std::string& carrier_name(const Alphabet& alphabet, Carrier carrier);

}  // namespace hearsay
