#include "logic/formulas.h"
#include "logic/folding.h"

#include <algorithm>
#include <utility>

namespace hearsay::logic {
namespace {

// The constructor interns these first.
constexpr Path stay{0};
constexpr Path nowhere{1};

std::uint32_t encode(Move move) {
  return move.carrier.index << 3 | static_cast<std::uint32_t>(move.carrier.kind) << 1 |
         (move.own_member ? 1 : 0);
}

}  // namespace

Precedence Node::precedence() const { return {a, b == 0 ? std::nullopt : std::optional(b - 1), c}; }

bool Node::of_traces() const {
  switch (kind) {
    case Kind::end_at:
    case Kind::end_maximal:
    case Kind::l_leq:
    case Kind::some_member_end:
    case Kind::accepts: return true;
    case Kind::constant:
    case Kind::conjunction:
    case Kind::difference:
    case Kind::test:
    case Kind::on_process:
    case Kind::diamond:
    case Kind::some_member:
    case Kind::y_leq:
    case Kind::data: break;
  }
  return false;
}

Move PathNode::move() const {
  return {Carrier{static_cast<Carrier::Kind>(a >> 1 & 3), a >> 3}, (a & 1) != 0};
}

Formulas::Formulas() {
  intern(Node{});
  guard(truth);
  guard(falsity);
}

Formula Formulas::both(Formula a, Formula b) {
  return fold_conjunction(a, b, [&](Formula first, Formula second) {
    // Only the later node can have the other as an operand.
    if (const Node later = (*this)[second]; later.kind == Kind::conjunction) {
      if (later.left() == !first || later.right() == !first) return second.negated() ? first : falsity;
      if (!second.negated() && (later.left() == first || later.right() == first)) return second;
    }
    return intern({Kind::conjunction, first.code, second.code});
  });
}

Formula Formulas::differ(Formula a, Formula b) {
  return fold_difference(a, b, [&](Formula first, Formula second) {
    return intern({Kind::difference, first.code, second.code});
  });
}

Formula Formulas::choose(Formula condition, Formula then, Formula otherwise) {
  return fold_choice(*this, condition, then, otherwise);
}

Formula Formulas::all_of(std::span<const Formula> parts) {
  Formula result = truth;
  for (const Formula part : parts) result = both(result, part);
  return result;
}

Formula Formulas::any_of(std::span<const Formula> parts) {
  Formula result = falsity;
  for (const Formula part : parts) result = either(result, part);
  return result;
}

Formula Formulas::diamond(Path path, Formula body) {
  const PathNode node = (*this)[path];
  if (node.kind == PathKind::test) return both(node.test(), body);
  if (node.kind == PathKind::star && body == truth) return truth;
  return modal(Kind::diamond, path.id, body);
}

Formula Formulas::some_member(std::uint32_t family, Formula body) {
  return modal(Kind::some_member, family, body);
}

Formula Formulas::some_member_end(std::uint32_t family, Formula body) {
  return modal(Kind::some_member_end, family, body);
}

Formula Formulas::since(Move move, Formula held, Formula trigger) {
  const Path test = guard(held);
  return diamond(star(sequence(test, back(move))), trigger);
}

Formula Formulas::parity(Move move, Formula counted) {
  const Path hop = prev(move, counted);
  const Formula first = !diamond(hop, truth);
  return diamond(sequence(hop, star(sequence(hop, hop))), first);
}

std::optional<Parity> Formulas::as_parity(Formula formula) const {
  const Node node = (*this)[formula];
  if (formula.negated() || node.kind != Kind::diamond) return std::nullopt;
  const PathNode whole = (*this)[node.path()];
  if (whole.kind != PathKind::sequence || (*this)[whole.right()].kind != PathKind::star) return std::nullopt;
  const Path hop = whole.left();
  const PathNode pair = (*this)[(*this)[whole.right()].left()];
  const Node body = (*this)[node.right()];
  if (pair.kind != PathKind::sequence || pair.left() != hop || pair.right() != hop ||
      !node.right().negated() || body.kind != Kind::diamond || body.path() != hop || body.right() != truth) {
    return std::nullopt;
  }
  const PathNode step = (*this)[hop];
  if (step.kind != PathKind::prev && step.kind != PathKind::back) return std::nullopt;
  // A path over a whole family or a channel branches, so it counts nothing.
  if (step.move().carrier.kind != Carrier::Kind::process && !step.move().own_member) return std::nullopt;
  return Parity{step.move(), step.test()};
}

std::uint32_t Formulas::add_operator(DataOperator data_operator, std::vector<Formula> inputs) {
  const DataFunction& function = data_operator;
  const auto [entry, added] = operator_numbers_.try_emplace({function, inputs}, inputs_.size());
  if (added) {
    data_.operators.push_back(std::move(data_operator));
    inputs_.push_back(std::move(inputs));
  }
  return entry->second;
}

Path Formulas::back(Move move) { return intern(PathNode{PathKind::back, encode(move), truth.code}); }

Path Formulas::prev(Move move, Formula test) {
  if (test == falsity) return nowhere;
  return test == truth ? back(move) : intern(PathNode{PathKind::prev, encode(move), test.code});
}

Path Formulas::sequence(Path first, Path second) {
  if (first == nowhere || second == nowhere) return nowhere;
  if (first == stay || second == stay) return first == stay ? second : first;
  const PathNode a = (*this)[first];
  const PathNode b = (*this)[second];
  if (a.kind == PathKind::test && b.kind == PathKind::test) return guard(both(a.test(), b.test()));
  return intern(PathNode{PathKind::sequence, first.id, second.id});
}

Path Formulas::choice(Path a, Path b) {
  if (a == nowhere || a == b) return b;
  if (b == nowhere) return a;
  const PathNode left = (*this)[a];
  const PathNode right = (*this)[b];
  if (left.kind == PathKind::test && right.kind == PathKind::test) {
    return guard(either(left.test(), right.test()));
  }
  return intern(PathNode{PathKind::choice, std::min(a.id, b.id), std::max(a.id, b.id)});
}

Path Formulas::star(Path path) {
  const PathKind kind = (*this)[path].kind;
  if (kind == PathKind::test) return stay;
  return kind == PathKind::star ? path : intern(PathNode{PathKind::star, path.id});
}

Path Formulas::repeat(Path path, std::uint32_t least, std::uint32_t most) {
  const Path required = power(path, least);
  return sequence(required, power(choice(stay, path), most - least));
}

Path Formulas::power(Path path, std::uint32_t exponent) {
  if (exponent == 0) return stay;
  const Path half = power(path, exponent / 2);
  const Path even = sequence(half, half);
  return exponent % 2 == 0 ? even : sequence(path, even);
}

Path Formulas::intern(const PathNode& node) {
  const Path path{paths_.intern(node)};
  if (path.id < measures_.size()) return path;
  const bool binary = node.kind == PathKind::sequence || node.kind == PathKind::choice;
  const Measures left = binary || node.kind == PathKind::star ? measures_[node.a] : Measures{};
  const Measures right = binary ? measures_[node.b] : Measures{};
  std::uint32_t length = std::max(left.length, right.length);
  if (node.kind == PathKind::sequence) length = std::min(left.length + right.length, UINT32_MAX / 2);
  if (node.kind == PathKind::back || node.kind == PathKind::prev) length = 1;
  measures_.push_back({1 + std::max(left.depth, right.depth), length});
  return path;
}

Formula Formulas::modal(Kind kind, std::uint32_t index, Formula body) {
  return body == falsity ? falsity : intern({kind, index, body.code});
}

Formula Formulas::compare(Kind kind, const Precedence& precedence) {
  return intern({kind, precedence.first, precedence.second ? *precedence.second + 1 : 0, precedence.last});
}

}  // namespace hearsay::logic
