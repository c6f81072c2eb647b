#include "prove/reduction.h"

#include <algorithm>
#include <cassert>
#include <optional>
#include <set>

namespace hearsay::prove {
namespace {

using cascade::WireKind;

// Three-valued evaluation, knowing the action and no state.
bool could_fail(const cascade::Cascade& cascade, const Action& action) {
  std::vector<std::optional<bool>> values;
  const auto value = [&](cascade::Signal signal) -> std::optional<bool> {
    return values[signal.wire()] ? std::optional(*values[signal.wire()] != signal.inverted()) : std::nullopt;
  };
  const auto evaluate = [&](const cascade::Wire& wire) -> std::optional<bool> {
    switch (wire.kind) {
      case WireKind::constant: return true;
      case WireKind::test: return wire.a == action.test;
      case WireKind::on_process: return std::ranges::binary_search(action.processes, wire.a);
      case WireKind::conjunction:
        if (value(wire.left()) == false || value(wire.right()) == false) return false;
        return value(wire.left()) && value(wire.right()) ? std::optional(true) : std::nullopt;
      case WireKind::gossip:
      case WireKind::difference:
      case WireKind::some_member:
      case WireKind::output:
      case WireKind::member_count: break;
    }
    return std::nullopt;
  };
  values.reserve(cascade.wires.size());
  for (const cascade::Wire& wire : cascade.wires) values.push_back(evaluate(wire));
  return value(cascade.rules[0].signal) != true;
}

std::set<std::uint32_t> read_at_the_end(const cascade::Cascade& cascade) {
  std::set<std::uint32_t> processes;
  std::vector<bool> read(cascade.wires.size());
  read[cascade.finals[0].signal.wire()] = true;
  for (std::size_t index = read.size(); index-- > 0;) {
    const cascade::Wire& wire = cascade.wires[index];
    if (!read[index]) continue;
    if (wire.kind == WireKind::gossip)
      processes.insert({cascade.queries[wire.a].first, cascade.queries[wire.a].last});
    if (wire.kind != WireKind::output || cascade.stages[wire.a].bits() == 0) {
      for (const cascade::Signal source : cascade::sources(cascade, wire)) read[source.wire()] = true;
      continue;
    }
    const Carrier carrier = cascade.stages[wire.a].carrier_of(wire.b);
    for (std::uint32_t process = 0; process < cascade.alphabet.processes.size(); ++process) {
      if (carrier == Carrier::log() || carrier == Carrier::process(process)) processes.insert(process);
    }
  }
  return processes;
}

}  // namespace

std::vector<std::uint32_t> deciding_processes(const cascade::Cascade& cascade) {
  std::set<std::uint32_t> processes;
  if (!cascade.finals.empty()) processes = read_at_the_end(cascade);
  for (const Action& action : cascade.alphabet.actions) {
    const bool met =
        std::ranges::any_of(action.processes, [&](std::uint32_t p) { return processes.contains(p); });
    if (!cascade.rules.empty() && !met && could_fail(cascade, action)) processes.insert(action.processes[0]);
  }
  return {processes.begin(), processes.end()};
}

Reduction::Reduction(const Alphabet& alphabet, const Models& models)
    : alphabet_(alphabet), models_(models), is_member_(alphabet.processes.size()) {}

void Reduction::include(std::uint32_t process) {
  if (is_member_[process] != 0) return;
  is_member_[process] = 1;
  members_.push_back(process);
}

void Reduction::include_a_refuser(const Word* state, std::uint32_t action) {
  std::uint32_t refuser = 0;
  for (const std::uint32_t process : alphabet_.actions[action].processes) {
    if (models_.offers(state, process, action)) continue;
    if (is_member_[process] != 0) return;
    refuser = process;
  }
  include(refuser);
}

bool Reduction::is_stubborn(const Word* state) const {
  const auto is_settled = [&](std::uint32_t action) {
    const auto is_member = [&](std::uint32_t process) { return is_member_[process] != 0; };
    const auto refuses = [&](std::uint32_t process) {
      return is_member(process) && !models_.offers(state, process, action);
    };
    const std::vector<std::uint32_t>& processes = alphabet_.actions[action].processes;
    return get_bit(chosen_.data(), action) ? std::ranges::all_of(processes, is_member)
                                           : std::ranges::any_of(processes, refuses);
  };
  return std::ranges::all_of(members_, [&](std::uint32_t member) {
    return std::ranges::all_of(models_.offered(state, member), is_settled);
  });
}

void Reduction::restrict(const Word* state, std::span<const std::uint32_t> seed, std::vector<Word>& enabled) {
  members_.clear();
  std::ranges::fill(is_member_, 0);
  chosen_.assign(enabled.size(), 0);
  for (const std::uint32_t process : seed) include(process);
  // The list grows as it is read.
  for (std::size_t done = 0; done < members_.size();) {
    if (members_.size() == is_member_.size()) return;
    for (const std::uint32_t action : models_.offered(state, members_[done++])) {
      if (!get_bit(enabled.data(), action)) {
        include_a_refuser(state, action);
        continue;
      }
      or_bit(chosen_.data(), action);
      for (const std::uint32_t process : alphabet_.actions[action].processes) include(process);
    }
  }
  assert(is_stubborn(state));
  enabled.swap(chosen_);
}

}  // namespace hearsay::prove
