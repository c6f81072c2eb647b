#include "cascade/cascade.h"

#include <algorithm>
#include <array>
#include <utility>

namespace hearsay::cascade {
namespace {

std::array<std::vector<Output>*, 6> output_lists(Cascade& cascade) {
  return {&cascade.rules, &cascade.assumptions, &cascade.finals,
          &cascade.lets,  &cascade.probes,      &cascade.taps};
}

bool reads_left(WireKind kind) { return kind == WireKind::conjunction || kind == WireKind::difference; }
bool reads_right(WireKind kind) {
  return reads_left(kind) || kind == WireKind::some_member || kind == WireKind::member_count;
}

std::vector<bool> needed_wires(Cascade& cascade) {
  std::vector<bool> needed(cascade.wires.size());
  needed[0] = true;
  for (const std::vector<Output>* list : output_lists(cascade)) {
    for (const Output& output : *list) needed[output.signal.wire()] = true;
  }
  for (std::size_t index = needed.size(); index-- > 0;) {
    const Wire& wire = cascade.wires[index];
    if (!needed[index]) continue;
    if (wire.kind == WireKind::output && wire.b != 0) {
      needed[index - wire.b] = true;
      continue;
    }
    if (wire.kind == WireKind::output)
      std::fill_n(needed.begin() + index, cascade.stages[wire.a].outputs, true);
    for (const Signal source : sources(cascade, wire)) needed[source.wire()] = true;
  }
  return needed;
}

}  // namespace

bool Cascade::has_data() const { return std::ranges::count(stages, StageKind::data, &Stage::kind) != 0; }

bool Stage::localized() const {
  if (kind == StageKind::lookup || family != no_family) return true;
  return carrier_of(0).kind == Carrier::Kind::process && carrier_of(0) == carrier_of(outputs - 1);
}

std::vector<Signal> sources(const Cascade& cascade, const Wire& wire) {
  if (wire.kind == WireKind::output) return cascade.stages[wire.a].inputs;
  if (reads_left(wire.kind)) return {wire.left(), wire.right()};
  if (reads_right(wire.kind)) return {wire.right()};
  return {};
}

const char* kind_name(const Stage& stage) {
  switch (stage.kind) {
    case StageKind::reset: return "reset";
    case StageKind::toggle: return "toggle";
    case StageKind::path: return "path";
    case StageKind::lookup: return "lookup";
    case StageKind::data: return "data";
    case StageKind::table: break;
  }
  return stage.group_order.empty() ? "table" : "permutation";
}

std::string group_order(const Stage& stage) {
  return stage.kind == StageKind::toggle ? "2" : stage.group_order;
}

const char* method_name(GossipMethod method) {
  constexpr std::array names{"clocks", "bounded", "cascade"};
  return names[static_cast<std::size_t>(method)];
}

Cascade pruned(Cascade cascade) {
  const std::vector<bool> needed = needed_wires(cascade);
  const std::vector<Wire> wires = std::exchange(cascade.wires, {});
  const std::vector<logic::Precedence> queries = std::exchange(cascade.queries, {});
  std::vector<Stage> stages = std::exchange(cascade.stages, {});
  std::vector<std::uint32_t> numbers(wires.size());
  const auto moved = [&](Signal s) { return Signal{numbers[s.wire()] << 1}.inverted_if(s.inverted()); };

  for (std::size_t index = 0; index < wires.size(); ++index) {
    if (!needed[index]) continue;
    Wire wire = wires[index];
    numbers[index] = cascade.wires.size();
    if (reads_left(wire.kind)) wire.a = moved(wire.left()).code;
    if (reads_right(wire.kind)) wire.b = moved(wire.right()).code;
    if (wire.kind == WireKind::gossip) {
      cascade.queries.push_back(queries[wire.a]);
      wire.a = cascade.queries.size() - 1;
    }
    if (wire.kind == WireKind::output && wire.b == 0) {
      Stage& stage = cascade.stages.emplace_back(std::move(stages[wire.a]));
      stage.first_output = numbers[index];
      for (Signal& input : stage.inputs) input = moved(input);
    }
    if (wire.kind == WireKind::output) wire.a = cascade.stages.size() - 1;
    cascade.wires.push_back(wire);
  }
  for (std::vector<Output>* list : output_lists(cascade)) {
    for (Output& output : *list) output.signal = moved(output.signal);
  }
  return cascade;
}

}  // namespace hearsay::cascade
