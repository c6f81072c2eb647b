// Builds a cascade in which equal gates and equal stages exist once.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "base/interner.h"
#include "cascade/cascade.h"
#include "hearsay/limits.h"

namespace hearsay::cascade {

class Builder {
 public:
  Builder(const Alphabet& alphabet, GossipMethod gossip, const Limits& limits);

  /// For its alphabet and its lists of outputs. The wires are filled in by finish().
  Cascade& cascade() { return cascade_; }
  const Limits& limits() const { return limits_; }
  Wire wire(Signal signal) const { return wires_[signal.wire()]; }

  Signal test(std::uint32_t index) { return intern({WireKind::test, index}); }
  Signal on(std::uint32_t process) { return intern({WireKind::on_process, process}); }
  Signal query(const logic::Precedence& precedence);
  Signal both(Signal a, Signal b);
  Signal either(Signal a, Signal b) { return !both(!a, !b); }
  Signal differ(Signal a, Signal b);
  Signal choose(Signal condition, Signal then, Signal otherwise);
  Signal some_member(std::uint32_t family, Signal body);
  /// At the closing event: `body` held at the last event of some member.
  Signal member_count(std::uint32_t family, Signal body);

  // A stage on a family runs on each member separately. Each of these returns the stage's outputs.
  Signal reset(Carrier carrier, Signal set, Signal keep);
  Signal toggle(Carrier carrier, Signal flip);
  /// `next` has 2^inputs * states entries. The outputs are the state's bits, lowest first.
  std::vector<Signal> table(Carrier carrier, std::vector<Signal> inputs, std::uint32_t states,
                            std::vector<std::uint32_t> next, std::string group_order = "");
  /// `values` has 2^inputs entries of `outputs` bits.
  std::vector<Signal> lookup(std::vector<Signal> inputs, std::uint32_t outputs,
                             std::vector<std::uint32_t> values);
  /// Any stage, complete but for `first_output`.
  std::vector<Signal> add(Stage stage);

  /// Bits of the number k + 1 where cases[k] holds, and of 0 where none does. At most one may hold.
  std::vector<Signal> encode(std::span<const Signal> cases);
  /// The signal, simplified for use at events that are known to lie on the carrier.
  Signal given_on(Carrier carrier, Signal signal) const;
  /// Throws if a table with that many input bits and states would pass the limit.
  void check_table(std::size_t inputs, std::size_t states) const;

  /// The cascade, pruned. The builder is spent.
  Cascade finish();

 private:
  struct OneBit {
    std::uint32_t kind;
    std::uint32_t carrier_kind;
    std::uint32_t carrier_index;
    std::uint32_t first;
    std::uint32_t second;
  };

  Signal intern(const Wire& wire) { return {wires_.intern(wire) << 1}; }
  Signal gate(WireKind kind, Signal a, Signal b);
  Signal one_bit(StageKind kind, Carrier carrier, Signal first, Signal second);
  std::uint32_t append(Stage stage);

  Cascade cascade_;
  Limits limits_;
  Interner<Wire> wires_;
  Interner<OneBit> one_bit_stages_;
  std::vector<Signal> one_bit_outputs_;
  std::multimap<std::vector<Signal>, std::uint32_t> stages_by_inputs_;
  std::map<logic::Precedence, std::uint32_t> query_numbers_;
  std::size_t state_bits_ = 0;
};

/// Gives a stage each signal as an input once.
class InputNumbers {
 public:
  explicit InputNumbers(Stage& stage) : stage_(stage) {}

  std::uint32_t operator()(Signal signal) {
    const auto [entry, added] = numbers_.try_emplace(signal, numbers_.size());
    if (added) stage_.inputs.push_back(signal);
    return entry->second;
  }

 private:
  Stage& stage_;
  std::map<Signal, std::uint32_t> numbers_;
};

/// Gets a stage whose inputs are already the builder's, and returns the signals that stand for its outputs.
using StageRewrite = std::function<std::vector<Signal>(Builder&, Stage)>;

/// The same cascade with each stage replaced. Builder::add keeps a stage as it is.
Cascade rewrite_stages(const Cascade& cascade, const Limits& limits, const StageRewrite& rewrite);

}  // namespace hearsay::cascade
