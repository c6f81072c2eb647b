#include "run/data/chain_clocks.h"

#include <algorithm>
#include <cassert>

#include "base/distinct.h"

namespace hearsay::run::data {

ChainClocks::ChainClocks(const Alphabet& alphabet)
    : alphabet_(alphabet),
      processes_(alphabet.processes.size()),
      families_(alphabet.families.size()),
      channels_(alphabet.channels.size()) {}

void ChainClocks::start(const order::Batch& batch) {
  batch_ = &batch;
  const auto make_room = [](Links& links, std::size_t slots) {
    links.clocks.resize(std::max(links.clocks.size(), slots));
  };
  for (std::size_t f = 0; f < families_.size(); ++f) {
    make_room(families_[f], batch.families[f].slots);
    families_[f].cursor.start(batch.families[f].members);
  }
  for (std::size_t c = 0; c < channels_.size(); ++c) {
    make_room(channels_[c], batch.channels[c].slots);
    channels_[c].cursor.start(batch.channels[c].receives);
    channels_[c].sends.start(batch.channels[c].sends);
  }
}

// The event's clock is built in place in that of its first lifeline.
void ChainClocks::enter(std::uint32_t event) {
  if (trees_.size() > next_collection_) collect(nullptr);
  event_ = event;
  has_place_ = false;
  alone_ = {};
  current_ = &alone_;
  other_lifelines_.clear();
  const auto lie_on = [&](Clock& lifeline) {
    if (current_ == &alone_) {
      current_ = &lifeline;
    } else {
      merge(*current_, lifeline);
      other_lifelines_.push_back(&lifeline);
    }
  };
  for (std::size_t p = 0; p < processes_.size(); ++p) {
    if (batch_->on.get(p, event)) lie_on(processes_[p]);
  }
  for (Links& family : families_) {
    for (const order::Link link : family.cursor.take(event)) lie_on(family.clocks[link.slot]);
  }
  for (std::size_t c = 0; c < channels_.size(); ++c) {
    for (const order::Link link : channels_[c].cursor.take(event)) {
      merge(*current_, channels_[c].clocks[link.slot]);
      if (alphabet_.channels[c].unicast) channels_[c].clocks[link.slot] = {};
    }
  }
}

void ChainClocks::leave() {
  for (Clock* lifeline : other_lifelines_) *lifeline = *current_;
  for (Links& channel : channels_) {
    for (const order::Link link : channel.sends.take(event_)) channel.clocks[link.slot] = *current_;
  }
}

void ChainClocks::finish() {
  for (std::size_t f = 0; f < families_.size(); ++f) {
    for (const order::Link link : batch_->families[f].ended) families_[f].clocks[link.slot] = {};
  }
}

void ChainClocks::merge(Clock& into, const Clock& from) {
  into.others = trees_.join(into.others, from.others);
  ChainPosition extra = from.own;
  // Keep outside the tree a chain that the event can continue.
  if (into.own.position == 0 || (!can_continue(into.own) && can_continue(extra))) std::swap(into.own, extra);
  if (into.own.position == 0) return;
  into.own.position = std::max(into.own.position, trees_.get(into.others, into.own.chain));
  if (extra.chain == into.own.chain) {
    into.own.position = std::max(into.own.position, extra.position);
  } else if (extra.position > trees_.get(into.others, extra.chain)) {
    into.others = trees_.with(into.others, extra);
  }
}

bool ChainClocks::can_continue(ChainPosition entry) const {
  return entry.position != 0 && entry.position == chains_[entry.chain].length && entry.position < INT32_MAX;
}

std::uint32_t ChainClocks::choose_chain() {
  // A short search: a needless chain costs a little memory, but a long search would cost every event.
  int tries = 64;
  std::optional<std::uint32_t> found;
  for_each_seen([&](ChainPosition entry) {
    if (can_continue(entry)) found = entry.chain;
    return !found && --tries > 0;
  });
  while (!found && !unused_.empty()) {
    Chain& chain = chains_[unused_.back()];
    chain.is_listed = false;
    if (chain.users == 0 && chain.length < INT32_MAX) found = unused_.back();
    unused_.pop_back();
  }
  if (!found) chains_.emplace_back();
  return found.value_or(chains_.size() - 1);
}

ChainPosition ChainClocks::place() {
  Clock& clock = *current_;
  if (std::exchange(has_place_, true)) return clock.own;
  if (!can_continue(clock.own)) {
    const std::uint32_t chain = choose_chain();
    if (clock.own.position > trees_.get(clock.others, clock.own.chain))
      clock.others = trees_.with(clock.others, clock.own);
    clock.own.chain = chain;
  }
  assert(chains_[clock.own.chain].length >= trees_.get(clock.others, clock.own.chain));
  clock.own.position = ++chains_[clock.own.chain].length;
  return clock.own;
}

void ChainClocks::release(std::uint32_t chain) {
  if (--chains_[chain].users == 0 && !std::exchange(chains_[chain].is_listed, true)) unused_.push_back(chain);
}

void ChainClocks::collect(std::vector<ChainPosition>* entries) {
  constexpr std::size_t least_room = 2048;
  std::vector<ClockTree*> trees;
  std::size_t clocks = 0;
  const auto list = [&](std::vector<Clock>& of_carrier) {
    clocks += of_carrier.size();
    for (Clock& clock : of_carrier) {
      if (clock.others.root != 0) trees.push_back(&clock.others);
      if (entries != nullptr && clock.own.position != 0) entries->push_back(clock.own);
    }
  };
  list(processes_);
  for (Links& family : families_) list(family.clocks);
  for (Links& channel : channels_) list(channel.clocks);
  trees_.collect(trees, entries);
  live_nodes_ = trees_.size();
  next_collection_ = 2 * live_nodes_ + clocks / 4 + least_room;
}

std::vector<ChainPosition> ChainClocks::positions_in_use() {
  std::vector<ChainPosition> positions;
  collect(&positions);
  sort_distinct(positions);
  return positions;
}

void ChainClocks::serialize(Archive& archive) {
  if (!archive.loading()) collect(nullptr);
  archive(trees_, chains_, unused_, processes_);
  for (std::uint32_t f = 0; f < families_.size(); ++f)
    archive.by_slot(Carrier::family(f), families_[f].clocks);
  for (std::uint32_t c = 0; c < channels_.size(); ++c)
    archive.by_slot(Carrier::channel(c), channels_[c].clocks);
}

}  // namespace hearsay::run::data
