#include "run/block/plan.h"

#include <map>
#include <span>
#include <utility>

namespace hearsay::run {
namespace {

using cascade::no_family;
using cascade::Signal;
using cascade::WireKind;
using Kind = Operation::Kind;

Operand column(std::uint32_t number) { return {number << 1}; }

/// Gives every result a column of its own.
class Planner {
 public:
  Planner(const cascade::Cascade& cascade, BlockPlan& plan) : cascade_(cascade), plan_(plan) {
    columns_.reserve(cascade.wires.size());
    for (const cascade::Wire& wire : cascade.wires) columns_.push_back(place(wire));
  }

  Operand operand(Signal signal, std::uint32_t family) {
    Operand found = columns_[signal.wire()];
    if (family != cascade_.wires[signal.wire()].family && found.wire() != 0) {
      const auto [entry, added] = spread_.try_emplace({signal.wire(), family});
      if (added) entry->second = append({Kind::spread, family}, {found});
      found = entry->second;
    }
    return found.inverted_if(signal.inverted());
  }

 private:
  Operand append(Operation operation, const std::vector<Operand>& inputs) {
    operation.first = plan_.operands.size();
    operation.inputs = inputs.size();
    plan_.operations.push_back(operation);
    plan_.operands.insert(plan_.operands.end(), inputs.begin(), inputs.end());
    for (std::uint32_t k = 0; k < operation.outputs; ++k) plan_.operands.push_back(column(plan_.columns++));
    return column(plan_.columns - operation.outputs);
  }

  Operand compute(Operation operation, const cascade::Wire& wire) {
    std::vector<Operand> inputs = cascade::sources(cascade_, wire);
    for (Operand& input : inputs) input = operand(input, operation.family);
    return append(operation, inputs);
  }

  Operand place(const cascade::Wire& wire) {
    switch (wire.kind) {
      case WireKind::constant: return column(0);
      case WireKind::member_count: return !column(0);
      case WireKind::test: return column(plan_.first_test + wire.a);
      case WireKind::on_process: return column(plan_.first_process + wire.a);
      case WireKind::gossip: return column(plan_.first_query + wire.a);
      case WireKind::conjunction: return compute({Kind::conjoin, wire.family}, wire);
      case WireKind::difference: return compute({Kind::differ, wire.family}, wire);
      case WireKind::some_member: return compute({Kind::gather, wire.a}, wire);
      case WireKind::output: break;
    }
    if (wire.b != 0) return column(columns_.back().wire() + 1);
    return compute({.kind = Kind::stage,
                    .family = wire.family,
                    .stage = wire.a,
                    .outputs = cascade_.stages[wire.a].outputs},
                   wire);
  }

  const cascade::Cascade& cascade_;
  BlockPlan& plan_;
  std::vector<Operand> columns_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Operand> spread_;
};

// Few columns stay in the cache, however large the cascade.
void reuse_columns(BlockPlan& plan, std::uint32_t first_computed) {
  std::vector<std::uint32_t> mentions(plan.columns);
  for (const Operand operand : plan.operands) ++mentions[operand.wire()];
  for (const Operand operand : plan.watched) ++mentions[operand.wire()];
  std::vector<std::uint32_t> renamed(plan.columns);
  for (std::uint32_t number = 0; number < first_computed; ++number) renamed[number] = number;
  const auto rename = [&](Operand& o) { o = column(renamed[o.wire()]).inverted_if(o.inverted()); };

  plan.columns = first_computed;
  std::vector<std::uint32_t> unused;
  for (const Operation& operation : plan.operations) {
    const auto operands =
        std::span(plan.operands).subspan(operation.first, operation.inputs + operation.outputs);
    for (const Operand output : operands.subspan(operation.inputs)) {
      if (unused.empty()) unused.push_back(plan.columns++);
      renamed[output.wire()] = unused.back();
      unused.pop_back();
    }
    for (Operand& operand : operands) {
      const std::uint32_t number = operand.wire();
      if (--mentions[number] == 0 && number >= first_computed) unused.push_back(renamed[number]);
      rename(operand);
    }
  }
  for (Operand& operand : plan.watched) rename(operand);
}

}  // namespace

BlockPlan plan_blocks(const cascade::Cascade& cascade, const std::vector<Signal>& watched) {
  BlockPlan plan;
  plan.first_process = plan.first_test + cascade.alphabet.tests.size();
  plan.first_query = plan.first_process + cascade.alphabet.processes.size();
  const std::uint32_t first_computed = plan.columns = plan.first_query + cascade.queries.size();
  Planner planner(cascade, plan);
  for (const Signal signal : watched) plan.watched.push_back(planner.operand(signal, no_family));
  reuse_columns(plan, first_computed);
  return plan;
}

}  // namespace hearsay::run
