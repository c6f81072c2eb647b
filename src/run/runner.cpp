#include "run/runner.h"

#include <algorithm>
#include <set>
#include <utility>

namespace hearsay::run {

using cascade::Signal;
using cascade::WireKind;

void Census::add(const Census& other) {
  members += other.members;
  names.insert(names.end(), other.names.begin(), other.names.end());
  names.resize(std::min(names.size(), most_names));
}

void Census::offer(std::string name) {
  const auto key = [](std::string_view text) { return std::pair(text.size(), text); };
  if (names.size() == most_names && key(name) >= key(names.back())) return;
  const auto place = std::ranges::upper_bound(names, key(name), {}, key);
  names.insert(place, std::move(name));
  if (names.size() > most_names) names.pop_back();
}

Runner::Runner(const cascade::Cascade& cascade, EngineKind engine, const std::vector<Signal>& watched,
               MemberNames names)
    : cascade_(cascade),
      layout_(cascade),
      states_(cascade.alphabet, layout_),
      engine_(engine == EngineKind::step ? make_step_engine(cascade, layout_, watched)
                                         : make_block_engine(cascade, layout_, watched)),
      closer_(cascade, layout_),
      names_(std::move(names)) {
  for (std::uint32_t index = 0; index < cascade.wires.size(); ++index) {
    if (cascade.wires[index].kind == WireKind::census) ended_.push_back({index, cascade.wires[index].a});
  }
}

const BitColumns& Runner::run(const order::Batch& batch) {
  states_.make_room(batch);
  engine_->run(batch, states_, values_);
  for (std::uint32_t family = 0; family < batch.families.size(); ++family) {
    RowTable& rows = states_[Line::family(family)];
    for (const order::Link& link : batch.families[family].ended) {
      for (Census& census : ended_) {
        if (census.family == family) count(census, link.slot);
      }
      std::fill_n(rows.row(link.slot), rows.words, 0);
    }
  }
  return values_;
}

// A slot with no live member holds zeros, so it is never counted.
void Runner::count(Census& census, std::uint32_t slot) const {
  const std::uint32_t place = layout_.place(cascade_.wires[census.wire].right().wire());
  if (!get_bit(states_[Line::family(census.family)].row(slot), place)) return;
  ++census.members;
  if (!names_) return;
  if (least_names_) return census.offer(names_(census.family, slot));
  if (census.names.size() < Census::most_names) census.names.push_back(names_(census.family, slot));
}

std::vector<Census> Runner::censuses() const {
  std::vector<Census> all = ended_;
  for (Census& census : all) {
    for (std::uint32_t slot = 0; slot < states_[Line::family(census.family)].slots; ++slot)
      count(census, slot);
  }
  return all;
}

std::vector<FinalVerdict> Runner::finals() { return finals(censuses()); }

std::vector<FinalVerdict> Runner::finals(const std::vector<Census>& censuses) {
  std::vector<Contact> contacts{{Line::log(), states_[Line::log()].row(0), true, false}};
  for (std::uint32_t p = 0; p < cascade_.alphabet.processes.size(); ++p) {
    contacts.push_back({Line::process(p), states_[Line::process(p)].row(0), true, false});
  }
  std::vector<std::uint32_t> holding;
  for (const Census& census : censuses) {
    if (census.members != 0) holding.push_back(census.wire);
  }
  closer_.close(contacts, holding);
  std::vector<FinalVerdict> verdicts;
  verdicts.reserve(cascade_.finals.size());
  for (const cascade::Output& final : cascade_.finals) {
    verdicts.push_back({closer_.value(final.signal), failing(final.signal, censuses)});
  }
  return verdicts;
}

// Follows the false signals down through AND and OR, to each `all` (an inverted census) among them.
std::vector<Census> Runner::failing(Signal final, const std::vector<Census>& censuses) const {
  std::vector<Census> found;
  std::set<Signal> seen;
  for (std::vector<Signal> pending{final}; !pending.empty() && !censuses.empty();) {
    const Signal signal = pending.back();
    pending.pop_back();
    if (closer_.value(signal) || !seen.insert(signal).second) continue;
    const cascade::Wire& wire = cascade_.wires[signal.wire()];
    if (wire.kind == WireKind::conjunction) {
      pending.push_back(wire.right().inverted_if(signal.inverted()));
      pending.push_back(wire.left().inverted_if(signal.inverted()));
    } else if (wire.kind == WireKind::census && signal.inverted()) {
      found.push_back(*std::ranges::find(censuses, signal.wire(), &Census::wire));
    }
  }
  return found;
}

void Runner::reset() {
  states_.clear();
  for (Census& census : ended_) census = {census.wire, census.family};
}

std::vector<Signal> signals_of(const std::vector<cascade::Output>& outputs) {
  std::vector<Signal> signals;
  signals.reserve(outputs.size());
  for (const cascade::Output& output : outputs) signals.push_back(output.signal);
  return signals;
}

}  // namespace hearsay::run
