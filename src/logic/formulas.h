// Interned formulas and paths of PastPDL with the constants Y and L (paper, section 2.2).
// Equal terms have equal handles, and a node's operands are always earlier nodes.
// Variables have no names here: a formula speaks of at most one member, "the member of family F".
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "alphabet/alphabet.h"
#include "base/interner.h"
#include "logic/data.h"

namespace hearsay::logic {

/// A node, possibly negated.
struct Formula {
  std::uint32_t code = 1;

  std::uint32_t node() const { return code >> 1; }
  bool negated() const { return (code & 1) != 0; }
  Formula positive() const { return {code & ~1U}; }
  Formula negated_if(bool negate) const { return {code ^ static_cast<std::uint32_t>(negate)}; }
  Formula operator!() const { return {code ^ 1}; }
  auto operator<=>(const Formula&) const = default;
};

inline constexpr Formula truth{0};
inline constexpr Formula falsity{1};

struct Path {
  std::uint32_t id = 0;
  auto operator<=>(const Path&) const = default;
};

/// `back(carrier)`. With `own_member` it stays on the member that the formula speaks of.
struct Move {
  Carrier carrier;
  bool own_member = false;

  static Move process(std::uint32_t index) { return {Carrier::process(index)}; }
  auto operator<=>(const Move&) const = default;
};

/// `Y(first) <= Y(last)`, or with a second process `Y(first, second) <= Y(last)`; likewise for L.
struct Precedence {
  std::uint32_t first = 0;
  std::optional<std::uint32_t> second;
  std::uint32_t last = 0;
  auto operator<=>(const Precedence&) const = default;
};

enum class Kind : std::uint32_t {
  // Of events and of traces.
  constant,     ///< `true`
  conjunction,  ///< left() & right()
  difference,   ///< Exactly one of left() and right().
  // Of events.
  test,         ///< The alphabet's test index().
  on_process,   ///< on(index())
  diamond,      ///< <path()> right()
  some_member,  ///< right() holds for some member of family index() that the event lies on.
  y_leq,        ///< precedence()
  data,         ///< Output `b` of data operator index().
  // Of traces.
  end_at,           ///< end@index() right(): the paper's EM_i.
  end_maximal,      ///< end right(): the paper's EM.
  l_leq,            ///< precedence()
  some_member_end,  ///< right() holds at the last event of some member of family index().
  accepts,          ///< The theory's automaton index() accepts.
};

struct Node {
  Kind kind = Kind::constant;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;

  Formula left() const { return {a}; }
  Formula right() const { return {b}; }
  Path path() const { return {a}; }
  std::uint32_t index() const { return a; }
  Precedence precedence() const;
  bool of_traces() const;
};

enum class PathKind : std::uint32_t {
  back,      ///< move()
  prev,      ///< prev(move(), test())
  test,      ///< ?test()
  sequence,  ///< left(); right()
  choice,    ///< left() + right()
  star,      ///< left()*
};

struct PathNode {
  PathKind kind = PathKind::test;
  std::uint32_t a = 0;
  std::uint32_t b = 0;

  Path left() const { return {a}; }
  Path right() const { return {b}; }
  Formula test() const { return {b}; }
  Move move() const;
};

/// An odd number of the earlier events on `move`'s carrier satisfy `counted`, and this event is on that
/// carrier.
struct Parity {
  Move move;
  Formula counted;
};

class Formulas {
 public:
  Formulas();

  // By value: building a formula may move the nodes.
  Node operator[](Formula formula) const { return nodes_[formula.node()]; }
  PathNode operator[](Path path) const { return paths_[path.id]; }
  std::uint32_t size() const { return nodes_.size(); }
  std::uint32_t path_count() const { return paths_.size(); }
  /// Levels of path operators, not counting those inside tests. Code may recurse this deep.
  std::uint32_t depth(Path path) const { return measures_[path.id].depth; }
  /// The most moves in a row, with each star taken once; it saturates. Compiling needs a state for each.
  std::uint32_t length(Path path) const { return measures_[path.id].length; }

  Formula both(Formula a, Formula b);
  Formula either(Formula a, Formula b) { return !both(!a, !b); }
  Formula implies(Formula a, Formula b) { return !both(a, !b); }
  Formula differ(Formula a, Formula b);
  Formula iff(Formula a, Formula b) { return !differ(a, b); }
  Formula choose(Formula condition, Formula then, Formula otherwise);
  Formula all_of(std::span<const Formula> parts);
  Formula any_of(std::span<const Formula> parts);

  Formula test(std::uint32_t index) { return intern({Kind::test, index}); }
  Formula on(std::uint32_t process) { return intern({Kind::on_process, process}); }
  Formula diamond(Path path, Formula body);
  Formula some_member(std::uint32_t family, Formula body);
  Formula y_leq(const Precedence& precedence) { return compare(Kind::y_leq, precedence); }
  /// `<(?(held); back)*> trigger`: `held since trigger`, less the test of being on the carrier.
  Formula since(Move move, Formula held, Formula trigger);
  /// An ordinary formula, in a shape that compiles to one toggle stage, also after printing and parsing.
  Formula parity(Move move, Formula counted);
  std::optional<Parity> as_parity(Formula formula) const;

  Formula end_at(std::uint32_t process, Formula body) { return modal(Kind::end_at, process, body); }
  Formula end_maximal(Formula body) { return modal(Kind::end_maximal, 0, body); }
  Formula l_leq(const Precedence& precedence) { return compare(Kind::l_leq, precedence); }
  Formula some_member_end(std::uint32_t family, Formula body);
  Formula accepts(std::uint32_t automaton) { return intern({Kind::accepts, automaton}); }

  /// The number of the operator on these inputs. An aggregate that it reads must be among them.
  std::uint32_t add_operator(DataOperator data_operator, std::vector<Formula> inputs);
  Formula output(std::uint32_t data_operator, std::uint32_t number = 0) {
    return intern({Kind::data, data_operator, number});
  }
  const std::vector<Formula>& inputs(std::uint32_t data_operator) const { return inputs_[data_operator]; }
  Data& data() { return data_; }
  const Data& data() const { return data_; }

  Path back(Move move);
  Path prev(Move move, Formula test);
  Path guard(Formula test) { return intern(PathNode{PathKind::test, 0, test.code}); }
  Path sequence(Path first, Path second);
  Path choice(Path a, Path b);
  Path star(Path path);
  Path repeat(Path path, std::uint32_t least, std::uint32_t most);

 private:
  Formula intern(const Node& node) { return {nodes_.intern(node) << 1}; }
  Path intern(const PathNode& node);
  Formula modal(Kind kind, std::uint32_t index, Formula body);
  Formula compare(Kind kind, const Precedence& precedence);
  Path power(Path path, std::uint32_t exponent);

  Interner<Node> nodes_;
  Interner<PathNode> paths_;
  struct Measures {
    std::uint32_t depth = 0;
    std::uint32_t length = 0;
  };
  std::vector<Measures> measures_;
  Data data_;
  std::vector<std::vector<Formula>> inputs_;
  std::map<std::pair<DataFunction, std::vector<Formula>>, std::uint32_t> operator_numbers_;
};

}  // namespace hearsay::logic
