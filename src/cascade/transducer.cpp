#include "cascade/transducer.h"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

#include "cascade/step_stage.h"

namespace hearsay::cascade {
namespace {

Bits joined(Bits first, const Bits& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

JointState joined(JointState first, const JointState& second) {
  for (std::size_t k = 0; k < first.size(); ++k) first[k] = joined(std::move(first[k]), second[k]);
  return first;
}

struct Product {
  Transducer first;
  Transducer second;

  /// Splits a joint state of the product into those of the factors.
  std::pair<JointState, JointState> split(const Letter& letter, const JointState& state) const {
    std::pair<JointState, JointState> parts;
    for (std::size_t k = 0; k < state.size(); ++k) {
      const auto cut = state[k].begin() + first.automaton.initial[letter.action->processes[k]].size();
      parts.first.emplace_back(state[k].begin(), cut);
      parts.second.emplace_back(cut, state[k].end());
    }
    return parts;
  }
};

/// The wires from `begin` to `end`: gates, then the outputs of at most one stage. Earlier wires are its
/// label.
class Slice {
 public:
  Slice(const Cascade& cascade, std::uint32_t begin, std::uint32_t end, const Stage* stage)
      : cascade_(&cascade), begin_(begin), end_(end), stage_(stage) {}

  GlobalState initial() const {
    GlobalState state(cascade_->alphabet.processes.size());
    for (std::uint32_t bit = 0; stage_ != nullptr && bit < stage_->bits(); ++bit) {
      state[stage_->carrier_of(bit).index].push_back(false);
    }
    return state;
  }

  /// The slice's label, and the next joint state.
  std::pair<Bits, JointState> run(const Letter& letter, JointState state) const {
    Bits own;
    const auto value = [&](Signal s) {
      return (s.wire() < begin_ ? letter.label[s.wire()] : own[s.wire() - begin_]) != s.inverted();
    };
    for (std::uint32_t index = begin_; index < (stage_ != nullptr ? stage_->first_output : end_); ++index) {
      own.push_back(gate(cascade_->wires[index], *letter.action, value));
    }
    if (stage_ == nullptr) return {own, state};
    std::vector<Word> outputs(words_for(stage_->outputs));
    std::vector<Word> next(outputs.size());
    for_own_bits(*letter.action, state,
                 [&](std::uint32_t bit, auto local) { or_bit(outputs.data(), bit, local); });
    step_stage(*stage_, [&](std::size_t k) { return value(stage_->inputs[k]); }, outputs.data(), next.data());
    for_own_bits(*letter.action, state,
                 [&](std::uint32_t bit, auto local) { local = get_bit(next.data(), bit); });
    for (std::uint32_t k = 0; k < stage_->outputs; ++k) own.push_back(get_bit(outputs.data(), k));
    return {own, state};
  }

 private:
  template <class Value>
  static bool gate(const Wire& wire, const Action& action, const Value& value) {
    switch (wire.kind) {
      case WireKind::test: return wire.a == action.test;
      case WireKind::on_process: return std::ranges::binary_search(action.processes, wire.a);
      case WireKind::conjunction: return value(wire.left()) && value(wire.right());
      case WireKind::difference: return value(wire.left()) != value(wire.right());
      case WireKind::constant:
      case WireKind::gossip:  // This and the rest are no gates of a closed cascade without queries.
      case WireKind::some_member:
      case WireKind::output:
      case WireKind::member_count: break;
    }
    return true;
  }

  /// Visits the stage's bits that live on the action's processes.
  template <class Visit>
  void for_own_bits(const Action& action, JointState& state, Visit visit) const {
    for (std::size_t k = 0; k < state.size(); ++k) {
      auto local = state[k].begin();
      for (std::uint32_t bit = 0; bit < stage_->bits(); ++bit) {
        if (stage_->carrier_of(bit).index == action.processes[k]) visit(bit, *local++);
      }
    }
  }

  const Cascade* cascade_;
  std::uint32_t begin_;
  std::uint32_t end_;
  const Stage* stage_;
};

// The product is associative, so a balanced tree serves.
Transducer product_of(std::span<const Slice> slices) {
  if (slices.size() > 1) {
    const std::size_t half = slices.size() / 2;
    return local_cascade_product(product_of(slices.first(half)), product_of(slices.subspan(half)));
  }
  const Slice slice = slices[0];
  return {{slice.initial(), [slice](const Letter& a, const JointState& s) { return slice.run(a, s).second; }},
          [slice](const Letter& a, const JointState& s) { return slice.run(a, s).first; }};
}

}  // namespace

JointState joint_state(const GlobalState& state, const Action& action) {
  JointState joint;
  for (const std::uint32_t process : action.processes) joint.push_back(state[process]);
  return joint;
}

Bits step(const Transducer& transducer, const Letter& letter, GlobalState& state) {
  const JointState before = joint_state(state, *letter.action);
  const JointState after = transducer.automaton.transition(letter, before);
  for (std::size_t k = 0; k < after.size(); ++k) state[letter.action->processes[k]] = after[k];
  return transducer.output(letter, before);
}

Transducer local_cascade_product(Transducer first, Transducer second) {
  const auto both = std::make_shared<const Product>(Product{std::move(first), std::move(second)});
  const auto transition = [both](const Letter& a, const JointState& state) {
    const auto [s, q] = both->split(a, state);
    const Letter labelled{a.action, joined(a.label, both->first.output(a, s))};
    return joined(both->first.automaton.transition(a, s), both->second.automaton.transition(labelled, q));
  };
  const auto output = [both](const Letter& a, const JointState& state) {
    const auto [s, q] = both->split(a, state);
    const Bits label = both->first.output(a, s);
    return joined(label, both->second.output({a.action, joined(a.label, label)}, q));
  };
  return {{joined(both->first.automaton.initial, both->second.automaton.initial), transition}, output};
}

Transducer denoted_transducer(const Cascade& cascade) {
  std::vector<Slice> slices;
  std::uint32_t begin = 0;
  for (const Stage& stage : cascade.stages) {
    slices.emplace_back(cascade, begin, stage.first_output + stage.outputs, &stage);
    begin = stage.first_output + stage.outputs;
  }
  slices.emplace_back(cascade, begin, cascade.wires.size(), nullptr);
  return product_of(slices);
}

}  // namespace hearsay::cascade
