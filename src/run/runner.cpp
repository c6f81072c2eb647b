#include "run/runner.h"

#include <algorithm>
#include <set>
#include <utility>

namespace hearsay::run {

using cascade::Signal;
using cascade::WireKind;

void MemberCount::add(const MemberCount& other) {
  members += other.members;
  names.insert(names.end(), other.names.begin(), other.names.end());
  names.resize(std::min(names.size(), most_names));
}

void MemberCount::offer(std::string name) {
  const auto key = [](std::string_view text) { return std::pair(text.size(), text); };
  if (names.size() == most_names && key(name) >= key(names.back())) return;
  const auto place = std::ranges::upper_bound(names, key(name), {}, key);
  names.insert(place, std::move(name));
  if (names.size() > most_names) names.pop_back();
}

Runner::Runner(const cascade::Cascade& cascade, EngineKind engine, const std::vector<Signal>& watched,
               MemberNames names, DataStages* data)
    : cascade_(cascade),
      data_(data),
      layout_(cascade),
      states_(cascade.alphabet, layout_),
      engine_(engine == EngineKind::step ? make_step_engine(cascade, layout_, watched, data)
                                         : make_block_engine(cascade, layout_, watched, data)),
      closer_(cascade, layout_),
      names_(std::move(names)) {
  for (std::uint32_t index = 0; index < cascade.wires.size(); ++index) {
    if (cascade.wires[index].kind == WireKind::member_count)
      ended_.push_back({index, cascade.wires[index].a});
  }
}

const BitColumns& Runner::run(const order::Batch& batch) {
  states_.make_room(batch);
  if (data_ != nullptr) data_->start(batch);
  engine_->run(batch, states_, values_);
  if (data_ != nullptr) data_->finish();
  for (std::uint32_t family = 0; family < batch.families.size(); ++family) {
    RowTable& rows = states_[Carrier::family(family)];
    for (const order::Link& link : batch.families[family].ended) {
      for (MemberCount& member_count : ended_) {
        if (member_count.family == family) count(member_count, link.slot);
      }
      std::fill_n(rows.row(link.slot), rows.words, 0);
    }
  }
  return values_;
}

// A slot with no live member holds zeros, so it is never counted.
void Runner::count(MemberCount& member_count, std::uint32_t slot) const {
  const std::uint32_t place = layout_.place(cascade_.wires[member_count.wire].right().wire());
  if (!get_bit(states_[Carrier::family(member_count.family)].row(slot), place)) return;
  ++member_count.members;
  if (!names_) return;
  if (least_names_) return member_count.offer(names_(member_count.family, slot));
  if (member_count.names.size() < MemberCount::most_names)
    member_count.names.push_back(names_(member_count.family, slot));
}

std::vector<MemberCount> Runner::member_counts() const {
  std::vector<MemberCount> all = ended_;
  for (MemberCount& member_count : all) {
    for (std::uint32_t slot = 0; slot < states_[Carrier::family(member_count.family)].slots; ++slot)
      count(member_count, slot);
  }
  return all;
}

std::vector<FinalVerdict> Runner::finals() { return finals(member_counts()); }

std::vector<FinalVerdict> Runner::finals(const std::vector<MemberCount>& member_counts) {
  std::vector<RowAccess> accesses{{Carrier::log(), states_[Carrier::log()].row(0), true, false}};
  for (std::uint32_t p = 0; p < cascade_.alphabet.processes.size(); ++p) {
    accesses.push_back({Carrier::process(p), states_[Carrier::process(p)].row(0), true, false});
  }
  std::vector<std::uint32_t> holding;
  for (const MemberCount& member_count : member_counts) {
    if (member_count.members != 0) holding.push_back(member_count.wire);
  }
  closer_.close(accesses, holding);
  std::vector<FinalVerdict> verdicts;
  verdicts.reserve(cascade_.finals.size());
  for (const cascade::Output& final : cascade_.finals) {
    verdicts.push_back({closer_.value(final.signal), failing(final.signal, member_counts)});
  }
  return verdicts;
}

// Follows the false signals down through AND and OR, to each `all` (an inverted member count) among them.
std::vector<MemberCount> Runner::failing(Signal final, const std::vector<MemberCount>& member_counts) const {
  std::vector<MemberCount> found;
  std::set<Signal> seen;
  for (std::vector<Signal> pending{final}; !pending.empty() && !member_counts.empty();) {
    const Signal signal = pending.back();
    pending.pop_back();
    if (closer_.value(signal) || !seen.insert(signal).second) continue;
    const cascade::Wire& wire = cascade_.wires[signal.wire()];
    if (wire.kind == WireKind::conjunction) {
      pending.push_back(wire.right().inverted_if(signal.inverted()));
      pending.push_back(wire.left().inverted_if(signal.inverted()));
    } else if (wire.kind == WireKind::member_count && signal.inverted()) {
      found.push_back(*std::ranges::find(member_counts, signal.wire(), &MemberCount::wire));
    }
  }
  return found;
}

void Runner::reset() {
  states_.clear();
  if (data_ != nullptr) data_->reset();
  for (MemberCount& member_count : ended_) member_count = {member_count.wire, member_count.family};
}

std::vector<Signal> signals_of(const std::vector<cascade::Output>& outputs) {
  std::vector<Signal> signals;
  signals.reserve(outputs.size());
  for (const cascade::Output& output : outputs) signals.push_back(output.signal);
  return signals;
}

}  // namespace hearsay::run
