#include "run/data/obligations.h"

namespace hearsay::run::data {

using logic::OutwardNode;

Obligations::Obligations(Terms& terms, Gates& gates, const std::vector<Tap*>& taps,
                         const std::vector<std::uint32_t>& roots, std::vector<OwnWitnesses>& own_witnesses)
    : terms_(terms),
      gates_(gates),
      nodes_(terms.cascade().data.outward),
      taps_(taps),
      roots_(roots),
      own_witnesses_(own_witnesses),
      residues_(1) {
  for (Tap* tap : taps) {
    if (tap != nullptr && tap->data().outward) operators_.push_back(static_cast<OutwardOperator*>(tap));
  }
}

void Obligations::step(std::uint32_t event, std::vector<Ticket>* waiting) {
  event_ = event;
  for (OutwardOperator* outward : operators_) outward->arrive(event);
  for (std::uint32_t output = 0; output < roots_.size(); ++output) {
    witness_ = no_event;
    const Residual residual = reduce(roots_[output]);
    const Ticket ticket{gates_.current(), Target::output(output)};
    if (residual != always && waiting != nullptr) waiting->push_back(ticket);
    if (residual == never) {
      gates_.deliver(ticket, Truth::no, witness_);
    } else if (residual != always) {
      await(residual, ticket);
    }
    used_residues_ = 1;
  }
  for (OutwardOperator* outward : operators_) outward->depart(event);
  if (gates_.size() > next_sweep_) drop_moot();
}

// In `eventually a | eventually b`, an `a` leaves the entry for `b` behind. Such entries go when the gates
// have grown by as much as there is to look through, so the cost for each is constant.
void Obligations::drop_moot() {
  constexpr std::size_t slack = 1024;
  std::size_t entries = 0;
  for (OutwardOperator* outward : operators_) {
    outward->sweep(std::nullopt);
    entries += outward->waiting();
  }
  next_sweep_ = gates_.size() + entries / 2 + slack;
}

void Obligations::close(const Closing& closing) {
  for (OutwardOperator* outward : operators_) outward->sweep(closing);
}

[[gnu::always_inline]] inline Obligations::Residual Obligations::add(const Residue& residue) {
  if (used_residues_ == residues_.size()) residues_.resize(2 * residues_.size());
  residues_[used_residues_] = residue;
  return used_residues_++ << 1;
}

template <class Operand>
Obligations::Residual Obligations::combine(bool is_any, std::uint32_t begin, std::uint32_t end,
                                           Operand&& operand) {
  const Residual decisive = is_any ? always : never;
  Residual first = end_of_list;
  std::uint32_t inputs = 0;
  for (std::uint32_t k = begin; k < end; ++k) {
    const Residual part = operand(k);
    if (part == decisive) return decisive;
    if (part == (decisive ^ 1)) continue;
    residues_[part >> 1].next = std::exchange(first, part);
    ++inputs;
  }
  if (inputs <= 1) return inputs == 0 ? decisive ^ 1 : first;
  return add({.kind = is_any ? Gates::Kind::any : Gates::Kind::all, .inputs = inputs, .first = first});
}

// Most operands are known, and a call would cost more than they do.
[[gnu::always_inline]] inline Obligations::Residual Obligations::reduce_operand(std::uint32_t index) {
  const OutwardNode& node = nodes_[index];
  return node.kind == OutwardNode::Kind::known ? known(node) : reduce(index);
}

Obligations::Residual Obligations::reduce(std::uint32_t index) {
  const OutwardNode& node = nodes_[index];
  switch (node.kind) {
    case OutwardNode::Kind::known: return known(node);
    case OutwardNode::Kind::awaited: return ask(node);
    case OutwardNode::Kind::negation: return reduce_operand(node.operands[0]) ^ 1;
    case OutwardNode::Kind::equivalence: return equivalence(node);
    case OutwardNode::Kind::conjunction:
    case OutwardNode::Kind::disjunction:
      return combine(node.kind == OutwardNode::Kind::disjunction, 0, node.operands.size(),
                     [&](std::uint32_t k) { return reduce_operand(node.operands[k]); });
    case OutwardNode::Kind::some:
    case OutwardNode::Kind::all: break;
  }
  // A `let` numbers its variables from 0 again.
  const std::uint32_t outer = members_[node.variable];
  const EventIndex& links = terms_.members(node.family);
  const Residual result = combine(node.kind == OutwardNode::Kind::some, links.begin(event_),
                                  links.end(event_), [&](std::uint32_t link) {
                                    members_[node.variable] = link;
                                    return reduce(node.operands[0]);
                                  });
  members_[node.variable] = outer;
  return result;
}

Obligations::Residual Obligations::ask(const OutwardNode& node) {
  auto* awaited = static_cast<OutwardOperator*>(taps_[node.data]);
  const Answer answer = awaited->ask(at(node));
  ++own_witnesses_[node.data].asked;
  if (answer.value == Truth::undecided) return add({awaited, at(node)});
  if (answer.witness == gates_.current()) {
    ++own_witnesses_[node.data].own;
  } else if (answer.witness != no_event) {
    witness_ = answer.witness;
  }
  return answer.value == Truth::yes ? always : never;
}

Obligations::Residual Obligations::equivalence(const OutwardNode& node) {
  const Residual left = reduce(node.operands[0]);
  const Residual right = reduce(node.operands[1]);
  if (left <= never || right <= never) return left ^ right;
  residues_[left >> 1].next = right;
  return add({.kind = Gates::Kind::same, .inputs = 2, .first = left});
}

void Obligations::await(Residual residual, Ticket ticket) {
  const Residue& residue = residues_[residual >> 1];
  ticket.target = ticket.target.negated_if((residual & 1) != 0);
  if (residue.awaited != nullptr) return residue.awaited->wait(residue.at, ticket);
  const Ticket gate = gates_.add(residue.kind, residue.inputs, ticket);
  Residual input = residue.first;
  for (std::uint32_t k = 0; k < residue.inputs; ++k, input = residues_[input >> 1].next) await(input, gate);
}

}  // namespace hearsay::run::data
