#include "translate/possible_inputs.h"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "base/text.h"
#include "hearsay/error.h"

namespace hearsay::translate {
namespace {

using cascade::Signal;
using cascade::WireKind;

bool is_gate(const cascade::Wire& wire) {
  return wire.kind == WireKind::conjunction || wire.kind == WireKind::difference;
}

/// Bit `index` of each of the 64 numbers from `first`.
Word column(std::size_t index, std::size_t first) {
  Word bits = 0;
  for (std::size_t lane = 0; lane < word_bits; ++lane) bits |= ((first + lane) >> index & 1) << lane;
  return bits;
}

}  // namespace

PossibleInputs::PossibleInputs(const cascade::Cascade& cascade, const Limits& limits)
    : cascade_(cascade), limits_(limits), declared_(cascade.alphabet.tests.size() + 1) {
  const Alphabet& alphabet = cascade.alphabet;
  for (const Action& action : alphabet.actions) declared_[action.test] = &action;
  for (const cascade::Wire& wire : cascade.wires) {
    by_action_.push_back(
        wire.kind == WireKind::constant ||
        (wire.kind == WireKind::test && alphabet.tests[wire.a].kind == TestKind::action) ||
        (wire.kind == WireKind::on_process && alphabet.processes[wire.a].by_actions) ||
        (is_gate(wire) && by_action_[wire.left().wire()] && by_action_[wire.right().wire()]));
  }
}

// Opens gates from the latest down. It keeps the deepest cone with few free wires, or else with the fewest.
PossibleInputs::Cone PossibleInputs::cone(const cascade::Stage& stage) const {
  constexpr std::size_t few = 10;
  constexpr std::size_t most_gates = 400;
  std::set<std::uint32_t> known;
  std::set<std::uint32_t> free;
  const auto need = [&](Signal signal) {
    for (std::vector pending{signal.wire()}; !pending.empty();) {
      const std::uint32_t index = pending.back();
      pending.pop_back();
      if (!by_action_[index]) {
        free.insert(index);
      } else if (known.insert(index).second) {
        for (const Signal source : sources(cascade_, cascade_.wires[index])) pending.push_back(source.wire());
      }
    }
  };
  std::ranges::for_each(stage.inputs, need);
  Cone best;
  for (std::size_t opened = 0; opened < most_gates; ++opened) {
    if (opened == 0 || free.size() <= std::max(few, best.free.size())) {
      best = {{known.begin(), known.end()}, {free.begin(), free.end()}};
    }
    const auto latest =
        std::find_if(free.rbegin(), free.rend(), [&](auto index) { return is_gate(cascade_.wires[index]); });
    if (latest == free.rend()) break;
    const std::uint32_t gate = *latest;
    free.erase(gate);
    known.insert(gate);
    std::ranges::for_each(sources(cascade_, cascade_.wires[gate]), need);
  }
  return best;
}

bool PossibleInputs::lies_on(std::uint32_t action, std::uint32_t process) const {
  return declared_[action] != nullptr && std::ranges::count(declared_[action]->processes, process) != 0;
}

std::vector<std::uint32_t> PossibleInputs::actions_on(Carrier carrier) const {
  const Alphabet& alphabet = cascade_.alphabet;
  const bool restricted =
      carrier.kind == Carrier::Kind::process && alphabet.processes[carrier.index].by_actions;
  std::vector<std::uint32_t> actions;
  for (std::uint32_t test = 0; test <= alphabet.tests.size(); ++test) {
    if (restricted ? lies_on(test, carrier.index)
                   : test == alphabet.tests.size() || alphabet.tests[test].kind == TestKind::action) {
      actions.push_back(test);
    }
  }
  return actions;
}

std::set<std::vector<bool>> PossibleInputs::of(const cascade::Stage& stage) const {
  const Cone under = cone(stage);
  const std::vector<std::uint32_t> actions = actions_on(stage.carrier);
  if (under.free.size() >= word_bits || actions.size() > limits_.table >> under.free.size()) {
    throw Error("a stage that depends on " + counted(under.free.size(), "signal") +
                    " has too many letters to decompose",
                "use fewer distinct tests within one starred path, or raise --max-table");
  }
  std::unordered_map<std::uint32_t, Word> values;
  const auto value = [&](Signal signal) {
    return signal.inverted() ? ~values[signal.wire()] : values[signal.wire()];
  };
  const auto evaluate = [&](const cascade::Wire& wire, std::uint32_t action) {
    switch (wire.kind) {
      case WireKind::conjunction: return value(wire.left()) & value(wire.right());
      case WireKind::difference: return value(wire.left()) ^ value(wire.right());
      case WireKind::test: return wire.a == action ? ~Word{0} : 0;
      case WireKind::on_process: return lies_on(action, wire.a) ? ~Word{0} : 0;
      case WireKind::constant: return ~Word{0};
      case WireKind::gossip:
      case WireKind::some_member:
      case WireKind::output:
      case WireKind::member_count: break;
    }
    assert(false && "such a wire is free");
    return Word{0};
  };
  std::set<std::vector<bool>> found;
  std::vector<Word> inputs(stage.inputs.size());
  std::vector<bool> valuation(inputs.size());
  for (std::size_t first = 0; first < std::size_t{1} << under.free.size(); first += word_bits) {
    for (std::size_t index = 0; index < under.free.size(); ++index)
      values[under.free[index]] = column(index, first);
    for (const std::uint32_t action : actions) {
      for (const std::uint32_t index : under.known) values[index] = evaluate(cascade_.wires[index], action);
      std::ranges::transform(stage.inputs, inputs.begin(), value);
      for (std::size_t lane = 0; lane < word_bits; ++lane) {
        for (std::size_t input = 0; input < inputs.size(); ++input)
          valuation[input] = get_bit(&inputs[input], lane);
        found.insert(valuation);
      }
    }
  }
  return found;
}

}  // namespace hearsay::translate
