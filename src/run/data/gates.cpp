#include "run/data/gates.h"

#include <algorithm>
#include <cassert>

namespace hearsay::run::data {

Ticket Gates::add(Kind kind, std::uint32_t inputs, Ticket ticket) {
  if (free_.empty()) {
    free_.push_back(gates_.size());
    gates_.emplace_back();
  }
  const std::uint32_t index = free_.back();
  free_.pop_back();
  gates_[index] = {ticket, inputs, ++serial_, kind, truth_of(kind != Kind::any)};
  return {ticket.event, Target::gate(index)};
}

Ticket Gates::add_modality(Ticket ticket, std::size_t places, const std::optional<Decimal>& deadline) {
  const Ticket own = add(Kind::any, places, ticket);
  if (!live_ || !deadline) return own;
  // Requests that were answered leave their deadlines behind, which would pile up under a long bound.
  constexpr std::size_t slack = 1024;
  if (deadlines_.size() > 2 * size() + slack) {
    std::erase_if(deadlines_, [&](const Deadline& old) { return !is_open(old); });
    std::make_heap(deadlines_.begin(), deadlines_.end());
  }
  deadlines_.push_back({*deadline, own.target.index(), serial_});
  std::push_heap(deadlines_.begin(), deadlines_.end());
  return own;
}

void Gates::deliver(Ticket ticket, Truth value, EventNumber witness) {
  value = negated_if(value, ticket.target.is_negated());
  if (!ticket.target.is_gate()) {
    if (live_ || value != Truth::yes)
      verdicts_.push_back({ticket.event, ticket.target.index(), value, current_, witness});
    return;
  }
  Gate& gate = gates_[ticket.target.index()];
  assert(gate.inputs > 0);
  if (--gate.inputs == 0) free_.push_back(ticket.target.index());
  has_late_witness_ |= gate.has_expired && value == Truth::yes;
  if (gate.is_decided) return;
  const bool is_decisive = gate.kind != Kind::same && value == truth_of(gate.kind == Kind::any);
  if (is_decisive || value == Truth::undecided) {
    gate.so_far = value;
  } else if (gate.kind == Kind::same) {
    gate.so_far = negated_if(gate.so_far, value == Truth::no);
  }
  gate.is_decided = is_decisive || gate.inputs == 0;
  if (gate.is_decided) deliver(gate.ticket, gate.so_far, witness);
}

bool Gates::is_moot(Target target) {
  for (; target.is_gate(); target = gates_[target.index()].ticket.target) {
    if (gates_[target.index()].is_decided)
      return !std::exchange(gates_[target.index()].watches_for_witness, false);
  }
  return false;
}

void Gates::expire(Decimal time) {
  while (!deadlines_.empty() && deadlines_.front().time < time) {
    const Deadline passed = deadlines_.front();
    std::pop_heap(deadlines_.begin(), deadlines_.end());
    deadlines_.pop_back();
    if (!is_open(passed)) continue;
    Gate& gate = gates_[passed.gate];
    gate.is_decided = gate.has_expired = gate.watches_for_witness = true;
    deliver(gate.ticket, Truth::no);
  }
}

}  // namespace hearsay::run::data
