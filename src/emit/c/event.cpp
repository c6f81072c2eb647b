#include "emit/c/event.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace hearsay::emit {

using cascade::high;
using cascade::low;
using cascade::Stage;
using cascade::StageKind;
using cascade::WireKind;

constexpr std::size_t byte_bits = 8;

CLayout::CLayout(const cascade::Cascade& cascade, std::string name_prefix,
                 const std::vector<std::string>& process_suffixes)
    : prefix(std::move(name_prefix)), bits(process_suffixes.size()) {
  for (const std::string& suffix : process_suffixes) parameters.push_back("at_" + suffix);
  for (const Stage& stage : cascade.stages) {
    for (std::uint32_t bit = 0; bit < stage.bits(); ++bit)
      bits[stage.carrier_of(bit).index].push_back(stage.first_output + bit);
  }
}

std::string c_table(const cascade::Cascade& cascade, const CLayout& layout, std::uint32_t stage_index) {
  const Stage& stage = cascade.stages[stage_index];
  const std::size_t row = stage.kind == StageKind::table ? stage.states : 1;
  const std::size_t entries = std::size_t{1} << (stage.inputs.size() + stage.bits());
  std::string code = fmt::format("static const uint{}_t {}[{}] = {{",
                                 std::bit_ceil(std::max<std::size_t>(stage.outputs, byte_bits)),
                                 layout.table_name(stage_index), entries);
  constexpr std::size_t entries_per_line = 32;
  for (std::size_t entry = 0; entry < entries; ++entry) {
    const std::size_t state = entry & low_bits(stage.bits());
    if (entry % entries_per_line == 0) code += "\n  ";
    code += std::to_string(state < row ? stage.table[(entry >> stage.bits()) * row + state] : 0) + ',';
  }
  return code + "\n};\n";
}

CEvent::CEvent(const cascade::Cascade& cascade, const CLayout& layout, const Action* action)
    : cascade_(cascade),
      layout_(layout),
      action_(action),
      takes_part_(layout.bits.size(), action == nullptr),
      values_(cascade.wires.size(), low),
      next_(cascade.wires.size(), low) {
  if (action != nullptr) {
    for (const std::uint32_t process : action->processes) takes_part_[process] = true;
  }
  for (std::uint32_t process = 0; process < takes_part_.size(); ++process) {
    for (std::size_t at = 0; takes_part_[process] && at < layout.bits[process].size(); ++at) {
      const Value byte =
          block_.define(fmt::format("{}->bits[{}]", layout.parameters[process], at / byte_bits));
      values_[layout.bits[process][at]] = block_.bit(byte, at % byte_bits);
    }
  }
  for (std::uint32_t index = 0; index < values_.size(); ++index) values_[index] = evaluate(index);
}

CBlock::Value CEvent::evaluate(std::uint32_t index) {
  const cascade::Wire& wire = cascade_.wires[index];
  switch (wire.kind) {
    case WireKind::constant: return high;
    case WireKind::test: return low.inverted_if(action_ != nullptr && action_->test == wire.a);
    case WireKind::on_process: return low.inverted_if(takes_part_[wire.a]);
    case WireKind::gossip: return block_.define(fmt::format("answers[{}]", wire.a));
    case WireKind::conjunction: return block_.both(value(wire.left()), value(wire.right()));
    case WireKind::difference: return block_.differ(value(wire.left()), value(wire.right()));
    case WireKind::some_member:
    case WireKind::member_count: return low;  // A closed alphabet has no family.
    case WireKind::output: break;
  }
  if (wire.b == 0) run(wire.a);
  return values_[index];
}

void CEvent::run(std::uint32_t stage_index) {
  const Stage& stage = cascade_.stages[stage_index];
  Value* const old = &values_[stage.first_output];
  Value* const next = &next_[stage.first_output];
  std::vector<Value> inputs(stage.inputs.size());
  std::ranges::transform(stage.inputs, inputs.begin(), [&](cascade::Signal input) { return value(input); });
  switch (stage.kind) {
    case StageKind::reset: *next = block_.either(inputs[0], block_.both(inputs[1], *old)); return;
    case StageKind::toggle: *next = block_.differ(*old, inputs[0]); return;
    case StageKind::lookup: return look_up(stage_index, inputs, old);
    case StageKind::table:
      inputs.insert(inputs.begin(), old, old + stage.outputs);
      return look_up(stage_index, inputs, next);
    case StageKind::data: return;  // Refused before any C is made.
    case StageKind::path: break;
  }
  for (const cascade::Term& term : stage.terms) {
    Value from = low.inverted_if(term.from.empty());
    for (const std::uint32_t bit : term.from) from = block_.either(from, old[bit]);
    const Value fires = block_.both(inputs[term.guard], from);
    for (const std::uint32_t bit : term.to) next[bit] = block_.either(next[bit], fires);
  }
}

void CEvent::look_up(std::uint32_t stage_index, std::span<const Value> index, Value* results) {
  const Stage& stage = cascade_.stages[stage_index];
  if (const auto letter = CBlock::constant(index); letter && stage.kind == StageKind::lookup) {
    for (std::uint32_t bit = 0; bit < stage.outputs; ++bit)
      results[bit] = low.inverted_if((stage.table[*letter] >> bit & 1) != 0);
    return;
  }
  const Value at = block_.number(index);
  const Value entry =
      block_.define(fmt::format("{}[{}]", layout_.table_name(stage_index), CBlock::text(at)), {at});
  for (std::uint32_t bit = 0; bit < stage.outputs; ++bit) results[bit] = block_.bit(entry, bit);
}

std::string CEvent::statements(std::span<const cascade::Signal> signals, const std::string& array,
                               const std::string& summary, bool conjunction) {
  std::vector<Value> stored;
  std::string stores;
  const auto store = [&](const std::string& place, Value byte) {
    stored.push_back(byte);
    stores += fmt::format("  {} = (uint8_t){};\n", place, CBlock::text(byte));
  };
  for (std::uint32_t process = 0; action_ != nullptr && process < takes_part_.size(); ++process) {
    for (std::size_t byte = 0; takes_part_[process] && byte < layout_.bytes(process); ++byte) {
      const auto wires = std::span(layout_.bits[process]).subspan(byte * byte_bits);
      std::vector<Value> bits;
      bool changes = false;
      for (const std::uint32_t wire : wires.first(std::min(wires.size(), byte_bits))) {
        bits.push_back(next_[wire]);
        changes = changes || next_[wire] != values_[wire];
      }
      if (changes) store(fmt::format("{}->bits[{}]", layout_.parameters[process], byte), block_.number(bits));
    }
  }
  Value overall = low.inverted_if(conjunction);
  for (std::size_t index = 0; index < signals.size(); ++index) {
    const Value one = value(signals[index]);
    store(fmt::format("result.{}[{}]", array, index), one);
    overall = conjunction ? block_.both(overall, one) : block_.either(overall, one);
  }
  // C has no empty array.
  if (signals.empty()) store(fmt::format("result.{}[0]", array), low);
  store("result." + summary, overall);
  return block_.declarations(stored) + stores;
}

}  // namespace hearsay::emit
