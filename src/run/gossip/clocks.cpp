#include "run/gossip/clocks.h"

#include <algorithm>
#include <map>
#include <set>

namespace hearsay::run {

ClockGossip::ClockGossip(const cascade::Cascade& cascade)
    : numbers_(cascade.alphabet.processes.size()), on_(numbers_.size()) {
  const auto event = [](const logic::Precedence& q) {
    return Counter{q.first, q.second.value_or(q.first), q.second.has_value()};
  };
  const auto horizon = [](const logic::Precedence& q) {
    return Counter{q.last, q.second.value_or(q.first), false};
  };
  std::set<Counter> wanted;
  std::set<std::uint32_t> named;
  for (const logic::Precedence& query : cascade.queries) {
    wanted.insert({event(query), horizon(query)});
    named.insert({query.first, query.second.value_or(query.first), query.last});
  }
  for (const std::uint32_t process : named) {
    const std::size_t begin = counters_.size();
    const Counter own{process, process, false};
    counters_.push_back(own);
    std::copy_if(wanted.lower_bound({process, 0, false}), wanted.lower_bound({process + 1, 0, false}),
                 std::back_inserter(counters_), [&](const Counter& counter) { return counter != own; });
    accounts_.push_back({process, begin, counters_.size()});
  }
  std::map<Counter, std::size_t> word;
  for (const Counter& counter : counters_) word.emplace(counter, word.size());
  for (const logic::Precedence& query : cascade.queries) {
    queries_.push_back({word[event(query)], word[horizon(query)]});
  }
  for (const Counter& counter : counters_) counted_.push_back(counter.seen);
  known_.resize(counters_.size());
}

std::size_t ClockGossip::bits(Carrier carrier) const {
  return carrier.kind == Carrier::Kind::log ? 0 : counters_.size() * word_bits;
}

void ClockGossip::step(std::span<const RowAccess> accesses, Word* answers) {
  merge(accesses);
  for (std::size_t q = 0; q < queries_.size(); ++q) {
    const Word event = known_[queries_[q].event];
    or_bit(answers, q, event != 0 && event <= known_[queries_[q].horizon]);
  }
  advance();
  for (const RowAccess& access : accesses) {
    if (access.carrier.kind == Carrier::Kind::process) on_[access.carrier.index] = 0;
    if (access.writes && access.carrier.kind != Carrier::Kind::log) std::ranges::copy(known_, access.row);
  }
}

void ClockGossip::merge(std::span<const RowAccess> accesses) {
  std::ranges::fill(known_, 0);
  for (const RowAccess& access : accesses) {
    if (!access.reads || access.carrier.kind == Carrier::Kind::log) continue;
    if (access.carrier.kind == Carrier::Kind::process) on_[access.carrier.index] = 1;
    for (const auto [process, begin, end] : accounts_) {
      if (access.row[begin] > known_[begin]) std::copy(access.row + begin, access.row + end, &known_[begin]);
    }
  }
}

void ClockGossip::advance() {
  for (const Account& account : accounts_) numbers_[account.process] = known_[account.begin];
  for (const auto [process, begin, end] : accounts_) {
    if (on_[process] == 0) continue;
    for (std::size_t word = begin; word < end; ++word) {
      const Counter& counter = counters_[word];
      known_[word] = numbers_[counter.seen] + (counter.strict ? 0 : on_[counter.seen]);
    }
  }
}

}  // namespace hearsay::run
