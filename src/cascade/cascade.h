// The one intermediate form: an ordered list of stages, and the Boolean signals between them (paper, 4.1).
//
// A signal has a value at each event; one with a `family` has a value for each member that the event lies on.
// Every state starts as zeros. A stage's output k is its state bit k *before* the event, and is false unless
// the event lies on that bit's carrier (for a channel: the OR over the messages received). Then the event's
// lifelines, and the messages that it sends, take the new state.
// Finals are read at a closing event that lies on every process, passes no test and changes nothing.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "logic/formulas.h"

namespace hearsay::cascade {

/// A wire, possibly inverted.
struct Signal {
  std::uint32_t code = 1;

  std::uint32_t wire() const { return code >> 1; }
  bool inverted() const { return (code & 1) != 0; }
  Signal inverted_if(bool invert) const { return {code ^ static_cast<std::uint32_t>(invert)}; }
  Signal operator!() const { return {code ^ 1}; }
  auto operator<=>(const Signal&) const = default;
};

inline constexpr Signal high{0};
inline constexpr Signal low{1};
inline constexpr std::uint32_t no_family = UINT32_MAX;

// Tokens and saves hold a hash of the numbers in these enums, so a new kind takes the next one.
enum class WireKind : std::uint32_t {
  constant = 0,      ///< True. Always wire 0.
  test = 1,          ///< The alphabet's test `a`.
  on_process = 2,    ///< The event lies on process `a`.
  gossip = 3,        ///< The answer to gossip query `a`.
  conjunction = 4,   ///< left() & right()
  difference = 5,    ///< left() ^ right()
  some_member = 6,   ///< right() holds for some member of family `a` that the event lies on.
  output = 7,        ///< Output `b` of stage `a`.
  member_count = 8,  ///< At the closing event: right(), a reset stage's output, ended true on some member of
                     ///< family `a`.
};

/// Operands are earlier wires.
struct Wire {
  WireKind kind = WireKind::constant;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t family = no_family;

  Signal left() const { return {a}; }
  Signal right() const { return {b}; }
};

/// For `table` and `lookup` the letter is the number whose bit k is input k.
enum class StageKind {
  reset = 0,   ///< One bit. new = inputs[0] | (inputs[1] & old). On a channel inputs[1] is false.
  toggle = 1,  ///< One bit. new = old ^ inputs[0].
  path = 2,    ///< A bit for each of `cells`: the states of a path's NFA, updated by `terms`.
  table = 3,   ///< A number below `states`. new = table[letter * states + old].
  lookup = 4,  ///< No state and no carrier. Output k is bit k of table[letter].
  data = 5,    ///< The data operator `data`, whose state is kept apart from the rows.
};

/// If input `guard` holds, and `from` is empty or one of its outputs holds, every bit in `to` becomes true.
struct Term {
  std::uint32_t guard = 0;
  std::vector<std::uint32_t> from;
  std::vector<std::uint32_t> to;
  auto operator<=>(const Term&) const = default;
};

struct Stage {
  StageKind kind = StageKind::reset;
  Carrier carrier;
  /// Set when each member of the family runs the stage alone, and its outputs have that family.
  /// Otherwise a path stage reads the OR over the event's members, and gives them all one new value.
  std::uint32_t family = no_family;
  std::vector<Signal> inputs;
  std::uint32_t outputs = 1;
  std::uint32_t first_output = 0;  ///< Its wires are consecutive, and come after those of its inputs.

  std::vector<Carrier> cells;  ///< The carrier of each bit, ascending.
  std::vector<Term> terms;

  std::uint32_t states = 0;
  std::vector<std::uint32_t> table;
  std::string group_order;  ///< In decimal, for a table in which every letter is a permutation; else empty.

  std::uint32_t data = 0;

  std::uint32_t bits() const { return kind == StageKind::lookup || kind == StageKind::data ? 0 : outputs; }
  Carrier carrier_of(std::uint32_t bit) const { return cells.empty() ? carrier : cells[bit]; }
  Signal output(std::uint32_t index) const { return {(first_output + index) << 1}; }
  /// Whether all its state lives on one process, or on each member separately. True of a lookup.
  bool localized() const;
  auto operator<=>(const Stage&) const = default;
};

/// How the Y and L constants are answered. With `cascade` they are compiled away, and no query is left.
enum class GossipMethod { clocks = 0, bounded = 1, cascade = 2 };

struct Output {
  std::string name;
  Signal signal;
  /// If it looks outward, its root in Data::outward. Its signal is then high.
  std::optional<std::uint32_t> outward;
};

struct Cascade {
  Alphabet alphabet;
  GossipMethod gossip = GossipMethod::clocks;
  std::vector<logic::Precedence> queries;  ///< Y constants, answered before any stage runs.
  std::vector<Wire> wires;
  std::vector<Stage> stages;

  std::vector<Output> rules;
  std::vector<Output>
      assumptions;  ///< Each `assume`, then each `model`: false where the log first leaves it.
  std::vector<Output> finals;
  std::vector<Output> lets;    ///< If asked for.
  std::vector<Output> probes;  ///< Further event formulas that the caller asked for.
  std::vector<Output> taps;    ///< The stages that the outward formulas read.
  logic::Data data;

  bool has_data() const;
};

/// The signals that a wire's value is made from; for an output, its stage's inputs.
std::vector<Signal> sources(const Cascade& cascade, const Wire& wire);

/// "reset", "toggle", "path", "table", "permutation", "lookup" or "data".
const char* kind_name(const Stage& stage);
/// In decimal, if every input permutes the stage's states; else empty.
std::string group_order(const Stage& stage);
const char* method_name(GossipMethod method);

/// Drops the wires, stages and queries that no output depends on.
Cascade pruned(Cascade cascade);

}  // namespace hearsay::cascade
