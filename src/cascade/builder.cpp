#include "cascade/builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "logic/folding.h"

namespace hearsay::cascade {
namespace {

std::uint32_t family_of(Carrier carrier) {
  return carrier.kind == Carrier::Kind::family ? carrier.index : no_family;
}

std::vector<Signal> outputs_of(const Stage& stage) {
  std::vector<Signal> outputs(stage.outputs);
  for (std::uint32_t index = 0; index < stage.outputs; ++index) outputs[index] = stage.output(index);
  return outputs;
}

}  // namespace

Builder::Builder(const Alphabet& alphabet, GossipMethod gossip, const Limits& limits)
    : cascade_{alphabet, gossip}, limits_(limits) {
  intern({});
}

Signal Builder::query(const logic::Precedence& precedence) {
  const auto [entry, added] = query_numbers_.try_emplace(precedence, cascade_.queries.size());
  if (added) cascade_.queries.push_back(precedence);
  return intern({WireKind::gossip, entry->second});
}

Signal Builder::gate(WireKind kind, Signal a, Signal b) {
  return intern({kind, a.code, b.code, std::min(wire(a).family, wire(b).family)});
}

Signal Builder::both(Signal a, Signal b) {
  return logic::fold_conjunction(
      a, b, [&](Signal first, Signal second) { return gate(WireKind::conjunction, first, second); });
}

Signal Builder::differ(Signal a, Signal b) {
  return logic::fold_difference(
      a, b, [&](Signal first, Signal second) { return gate(WireKind::difference, first, second); });
}

Signal Builder::choose(Signal condition, Signal then, Signal otherwise) {
  return logic::fold_choice(*this, condition, then, otherwise);
}

Signal Builder::some_member(std::uint32_t family, Signal body) {
  return body == low ? low : intern({WireKind::some_member, family, body.code});
}

Signal Builder::member_count(std::uint32_t family, Signal body) {
  const Signal last = reset(Carrier::family(family), body, low);
  return last == low ? low : intern({WireKind::member_count, family, last.code});
}

Signal Builder::given_on(Carrier carrier, Signal signal) const {
  const auto is_on = [&](Signal s) {
    return carrier.kind == Carrier::Kind::process && wire(s).kind == WireKind::on_process &&
           wire(s).a == carrier.index;
  };
  if (is_on(signal)) return high.inverted_if(signal.inverted());
  const Wire top = wire(signal);
  if (top.kind != WireKind::conjunction) return signal;
  for (const auto& [known, other] :
       {std::pair(top.left(), top.right()), std::pair(top.right(), top.left())}) {
    if (is_on(known)) return (known.inverted() ? low : other).inverted_if(signal.inverted());
  }
  return signal;
}

Signal Builder::reset(Carrier carrier, Signal set, Signal keep) {
  set = given_on(carrier, set);
  keep = given_on(carrier, keep);
  return one_bit(StageKind::reset, carrier, set, set == high || set == keep ? low : keep);
}

Signal Builder::toggle(Carrier carrier, Signal flip) {
  return one_bit(StageKind::toggle, carrier, given_on(carrier, flip), low);
}

Signal Builder::one_bit(StageKind kind, Carrier carrier, Signal first, Signal second) {
  if (first == low) return low;
  const std::uint32_t number =
      one_bit_stages_.intern({static_cast<std::uint32_t>(kind), static_cast<std::uint32_t>(carrier.kind),
                              carrier.index, first.code, second.code});
  if (number == one_bit_outputs_.size()) {
    Stage stage{kind, carrier, family_of(carrier), {first, second}};
    if (kind == StageKind::toggle) stage.inputs.pop_back();
    const std::uint32_t index = append(std::move(stage));
    one_bit_outputs_.push_back(cascade_.stages[index].output(0));
  }
  return one_bit_outputs_[number];
}

void Builder::check_table(std::size_t inputs, std::size_t states) const {
  constexpr std::size_t widest_letter = 31;
  if (inputs <= widest_letter && states <= limits_.table >> inputs) return;
  throw Error(fmt::format("a table for {} and {} has more than {} entries", counted(states, "state"),
                          counted(inputs, "input bit"), with_commas(limits_.table)),
              "use a smaller automaton, or raise --max-table");
}

std::vector<Signal> Builder::table(Carrier carrier, std::vector<Signal> inputs, std::uint32_t states,
                                   std::vector<std::uint32_t> next, std::string group_order) {
  return add({.kind = StageKind::table,
              .carrier = carrier,
              .family = family_of(carrier),
              .inputs = std::move(inputs),
              .outputs = bits_for(states),
              .states = states,
              .table = std::move(next),
              .group_order = std::move(group_order)});
}

std::vector<Signal> Builder::lookup(std::vector<Signal> inputs, std::uint32_t outputs,
                                    std::vector<std::uint32_t> values) {
  std::uint32_t family = no_family;
  for (const Signal input : inputs) family = std::min(family, wire(input).family);
  return add({.kind = StageKind::lookup,
              .family = family,
              .inputs = std::move(inputs),
              .outputs = outputs,
              .table = std::move(values)});
}

std::vector<Signal> Builder::add(Stage stage) {
  if (stage.kind == StageKind::reset) return {reset(stage.carrier, stage.inputs[0], stage.inputs[1])};
  if (stage.kind == StageKind::toggle) return {toggle(stage.carrier, stage.inputs[0])};
  if (stage.outputs == 0) return {};
  const auto [first, last] = stages_by_inputs_.equal_range(stage.inputs);
  for (auto candidate = first; candidate != last; ++candidate) {
    stage.first_output = cascade_.stages[candidate->second].first_output;
    if (stage == cascade_.stages[candidate->second]) return outputs_of(stage);
  }
  const std::uint32_t index = append(std::move(stage));
  stages_by_inputs_.emplace(cascade_.stages[index].inputs, index);
  return outputs_of(cascade_.stages[index]);
}

std::uint32_t Builder::append(Stage stage) {
  // A path stage is as much work as a one-bit stage for each of its bits.
  state_bits_ += stage.kind == StageKind::path ? stage.outputs : 1;
  if (state_bits_ > limits_.stages) {
    throw Error(fmt::format("the cascade needs more than {}", counted(limits_.stages, "stage")),
                cascade_.gossip == GossipMethod::cascade
                    ? "use --gossip clocks or --gossip bounded, or raise --max-stages"
                    : "use smaller repetition counts, or raise --max-stages");
  }
  const auto index = static_cast<std::uint32_t>(cascade_.stages.size());
  stage.first_output = wires_.size();
  for (std::uint32_t k = 0; k < stage.outputs; ++k) intern({WireKind::output, index, k, stage.family});
  cascade_.stages.push_back(std::move(stage));
  return index;
}

std::vector<Signal> Builder::encode(std::span<const Signal> cases) {
  std::vector<Signal> bits(bits_for(cases.size() + 1), low);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const Word code = index + 1;
    for_each_bit(&code, bits.size(), [&](std::size_t bit) { bits[bit] = either(bits[bit], cases[index]); });
  }
  return bits;
}

Cascade Builder::finish() {
  cascade_.wires.reserve(wires_.size());
  for (std::uint32_t index = 0; index < wires_.size(); ++index) cascade_.wires.push_back(wires_[index]);
  return pruned(std::move(cascade_));
}

Cascade rewrite_stages(const Cascade& cascade, const Limits& limits, const StageRewrite& rewrite) {
  Builder builder(cascade.alphabet, cascade.gossip, limits);
  std::vector<Signal> images;
  const auto image = [&](Signal s) { return images[s.wire()].inverted_if(s.inverted()); };
  std::vector<Signal> outputs;
  const auto copy = [&](const Wire& wire) {
    switch (wire.kind) {
      case WireKind::constant: return high;
      case WireKind::test: return builder.test(wire.a);
      case WireKind::on_process: return builder.on(wire.a);
      case WireKind::gossip: return builder.query(cascade.queries[wire.a]);
      case WireKind::conjunction: return builder.both(image(wire.left()), image(wire.right()));
      case WireKind::difference: return builder.differ(image(wire.left()), image(wire.right()));
      case WireKind::some_member: return builder.some_member(wire.a, image(wire.right()));
      case WireKind::member_count:
        return builder.member_count(wire.a, image(sources(cascade, cascade.wires[wire.right().wire()])[0]));
      case WireKind::output: break;
    }
    if (wire.b == 0) {
      Stage stage = cascade.stages[wire.a];
      for (Signal& input : stage.inputs) input = image(input);
      outputs = rewrite(builder, std::move(stage));
    }
    return outputs[wire.b];
  };
  images.reserve(cascade.wires.size());
  for (const Wire& wire : cascade.wires) images.push_back(copy(wire));
  for (const auto list :
       {&Cascade::rules, &Cascade::assumptions, &Cascade::finals, &Cascade::lets, &Cascade::probes}) {
    for (const Output& output : cascade.*list)
      (builder.cascade().*list).push_back({output.name, image(output.signal)});
  }
  return builder.finish();
}

}  // namespace hearsay::cascade
