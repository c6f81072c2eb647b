// What a spec can see of an event: tests on its action and fields, and the lifelines that it lies on.
// With only processes and declared actions, this is the paper's distributed alphabet (section 2.1).
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/bits.h"

namespace hearsay {

/// `.a.b` is {"a", "b"}: nested, or else the flat key "a.b". `."a.b"` is {"a.b"}.
struct Field {
  std::vector<std::string> keys;

  std::string flat() const;  ///< The keys joined by dots.
  bool operator==(const Field&) const = default;
};

/// Holds every 64-bit integer and every double exactly. Other numbers are rounded to a double first.
using Number = long double;
using Literal = std::variant<bool, Number, std::string>;

enum class TestKind { action, truth, has, compare, match };
enum class Comparison { equal, unequal, less, less_equal, greater, greater_equal };

struct Test {
  TestKind kind = TestKind::action;
  std::string text;         ///< The action's name, or the RE2 pattern.
  std::uint32_t field = 0;  ///< Unless the kind is `action`.
  Comparison comparison = Comparison::equal;
  Literal literal;
};

/// A node of a Boolean circuit over the tests. Its operands are earlier conditions.
struct Condition {
  enum class Kind { always, test, negation, conjunction, disjunction };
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

struct Channel {
  std::string name;
  std::uint32_t send_field = 0;
  std::uint32_t receive_field = 0;
  bool unicast = false;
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
  bool implicit_process = false;  ///< The spec names no lifeline, and processes[0] holds every event.

  /// Whether a family or channel takes ids from the field.
  bool holds_ids(std::uint32_t field) const;
  /// Whether two declared actions share no process.
  bool independent(std::uint32_t action, std::uint32_t other) const;
  /// Only processes with declared actions, and no test of a field.
  bool closed() const;
};

/// Fills `conditions` with a column for each condition, from a column for each test. Bits past `count` are 0.
void evaluate_conditions(const Alphabet& alphabet, const BitColumns& tests, std::size_t count,
                         BitColumns& conditions);

/// A place where state lives. `log` is the whole log in the order checked; it adds no causality.
struct Line {
  enum class Kind : std::uint8_t { process, family, channel, log };
  Kind kind = Kind::process;
  std::uint32_t index = 0;

  static Line process(std::uint32_t index) { return {Kind::process, index}; }
  static Line family(std::uint32_t index) { return {Kind::family, index}; }
  static Line channel(std::uint32_t index) { return {Kind::channel, index}; }
  static Line log() { return {Kind::log, 0}; }
  auto operator<=>(const Line&) const = default;
};

/// Every process, then every family, then every channel.
std::vector<Line> all_lines(const Alphabet& alphabet);
const std::string& line_name(const Alphabet& alphabet, Line line);

}  // namespace hearsay
