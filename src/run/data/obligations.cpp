#include "run/data/obligations.h"

#include <algorithm>

namespace hearsay::run::data {

using logic::OutwardNode;

Obligations::Obligations(Terms& terms, Gates& gates, const std::vector<Tap*>& taps,
                         const std::vector<std::uint32_t>& roots, std::vector<OwnWitnesses>& own_witnesses)
    : terms_(terms),
      gates_(gates),
      nodes_(terms.cascade().data.outward),
      taps_(taps),
      own_witnesses_(own_witnesses),
      residues_(1) {
  for (Tap* tap : taps) {
    if (tap != nullptr && tap->data().outward) operators_.push_back({static_cast<OutwardOperator*>(tap)});
  }
  for (const std::uint32_t root : roots) {
    Output& output = outputs_.emplace_back(Output{root});
    if (find_known_parts(root, output.known_parts)) {
      output.shortcuts.resize(std::size_t{1} << output.known_parts.size());
    } else {
      output = {root, {}, {{Shortcut::Kind::none}}};
    }
  }
}

// False if the formula has a quantifier, or too many parts for a table.
bool Obligations::find_known_parts(std::uint32_t root, std::vector<const Tap*>& parts) const {
  constexpr std::size_t most_parts = 6;
  constexpr std::size_t most_nodes = 64;
  std::vector<std::uint32_t> found{root};
  for (std::size_t at = 0; at < found.size(); ++at) {
    const OutwardNode& node = nodes_[found[at]];
    if (node.kind == OutwardNode::Kind::some || node.kind == OutwardNode::Kind::all || at == most_nodes)
      return false;
    if (node.kind == OutwardNode::Kind::known && std::ranges::count(parts, taps_[node.data]) == 0)
      parts.push_back(taps_[node.data]);
    found.insert(found.end(), node.operands.begin(), node.operands.end());
  }
  return parts.size() <= most_parts;
}

void Obligations::start() {
  clocks_.clear();
  for (const Listener& listener : operators_) {
    ChainClocks* clocks = listener.outward->clocks();
    if (clocks != nullptr && std::ranges::count(clocks_, clocks) == 0) clocks_.push_back(clocks);
  }
  for (ChainClocks* clocks : clocks_) clocks->start(terms_.batch());
}

[[gnu::always_inline]] inline Obligations::Residual Obligations::add(const Residue& residue) {
  if (used_residues_ == residues_.size()) residues_.resize(2 * residues_.size());
  residues_[used_residues_] = residue;
  return used_residues_++ << 1;
}

[[gnu::always_inline]] inline Obligations::Residual Obligations::ask(const OutwardNode& node) {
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

[[gnu::always_inline]] inline Obligations::Residual Obligations::reduce(Output& output) {
  std::size_t bits = 0;
  for (const Tap* part : output.known_parts) bits = bits << 1 | std::size_t{part->input(0, event_)};
  Shortcut& shortcut = output.shortcuts[bits];
  if (shortcut.kind == Shortcut::Kind::constant) return shortcut.value;
  if (shortcut.kind == Shortcut::Kind::modality) return ask(nodes_[shortcut.node]) ^ shortcut.value;
  return shortcut.kind == Shortcut::Kind::none ? reduce(output.root) : learn(shortcut, output.root);
}

void Obligations::step(std::uint32_t event, std::vector<Ticket>* waiting) {
  event_ = event;
  const Word bit = Word{1} << event % word_bits;
  if (bit == 1) {
    for (auto& [outward, events] : operators_) events = outward->prepare(event);
  }
  for (ChainClocks* clocks : clocks_) clocks->enter(event);
  for (const auto [outward, events] : operators_) {
    if ((events & bit) != 0) outward->arrive(event);
  }
  std::uint32_t number = 0;
  for (Output& output : outputs_) {
    witness_ = no_event;
    const Residual residual = reduce(output);
    const Ticket ticket{gates_.current(), Target::output(number++)};
    if (residual != always && waiting != nullptr) waiting->push_back(ticket);
    if (residual == never) {
      gates_.deliver(ticket, Truth::no, witness_);
    } else if (residual != always) {
      await(residual, ticket);
    }
    used_residues_ = 1;
  }
  for (const auto [outward, events] : operators_) {
    if ((events & bit) != 0) outward->depart(event);
  }
  for (ChainClocks* clocks : clocks_) clocks->leave();
  if (gates_.size() > next_sweep_) drop_moot();
}

void Obligations::finish() {
  for (ChainClocks* clocks : clocks_) clocks->finish();
}

// If the one modality that is asked stays undecided and is all that is left, then any other answer of it
// would have decided the formula, with nothing else asked.
Obligations::Residual Obligations::learn(Shortcut& shortcut, std::uint32_t root) {
  const std::uint64_t asks_before = asks_;
  const Residual residual = reduce(root);
  if (asks_ == asks_before) {
    shortcut = {Shortcut::Kind::constant, residual};
  } else if (asks_ > asks_before + 1) {
    shortcut.kind = Shortcut::Kind::none;
  } else if (residual > never) {
    shortcut = {Shortcut::Kind::modality, residual & 1, last_asked_};
  }
  return residual;
}

// In `eventually a | eventually b`, an `a` leaves the entry for `b` behind. Such entries go when the gates
// have grown by as much as there is to look through, so the cost for each is constant.
void Obligations::drop_moot() {
  constexpr std::size_t slack = 1024;
  std::size_t entries = 0;
  for (const Listener& listener : operators_) {
    listener.outward->sweep(std::nullopt);
    entries += listener.outward->waiting();
  }
  next_sweep_ = gates_.size() + entries / 2 + slack;
}

void Obligations::close(const Closing& closing) {
  for (const Listener& listener : operators_) listener.outward->sweep(closing);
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
    case OutwardNode::Kind::awaited:
      ++asks_;
      last_asked_ = index;
      return ask(node);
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
