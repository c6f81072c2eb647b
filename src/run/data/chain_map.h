// A value for each of the chains that have events under one key. Most keys have one chain, and a few have
// 100,000.
#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
#include <optional>

#include "run/data/chain_clocks.h"

namespace hearsay::run::data {

template <class Value>
class ChainMap {
 public:
  std::size_t size() const { return heads_.size(); }
  bool empty() const { return heads_.empty(); }

  /// The position is the owner's to set: its first or its last. Heads lie together, so that a scan is one
  /// cache line.
  ChainPosition& head(std::size_t index) { return heads_[index]; }
  Value& value(std::size_t index) { return values_[index]; }

  std::optional<std::size_t> find(std::uint32_t chain) const {
    if (index_) {
      const auto found = index_->find(chain);
      return found == index_->end() ? std::nullopt : std::optional<std::size_t>(found->second);
    }
    for (std::size_t index = 0; index < heads_.size(); ++index) {
      if (heads_[index].chain == chain) return index;
    }
    return std::nullopt;
  }

  /// A new chain gets the entry as its head.
  std::size_t insert(ChainPosition entry) {
    if (const std::optional<std::size_t> known = find(entry.chain)) return *known;
    heads_.push_back(entry);
    values_.emplace_back();
    extend_index();
    return heads_.size() - 1;
  }

  /// The last takes its place.
  void erase(std::size_t index) {
    if (index_) {
      (*index_)[heads_.back().chain] = index;
      index_->erase(heads_[index].chain);
    }
    heads_[index] = heads_.back();
    if (index + 1 != values_.size()) values_[index] = std::move(values_.back());
    heads_.pop_back();
    values_.pop_back();
  }

  /// Calls visit(index, position seen) for each chain whose head is in the current event's past, until that
  /// returns false. It goes through the clock or through the map, whichever is shorter. `visit` may erase its
  /// own chain.
  template <class Visit>
  void for_each_in_past(const ChainClocks& clocks, Visit&& visit) {
    if (std::size_t room = size();
        index_ && clocks.for_each_seen([&](ChainPosition) { return room-- > 0; })) {
      clocks.for_each_seen([&](ChainPosition seen) {
        const std::optional<std::size_t> index = find(seen.chain);
        return !index || heads_[*index].position > seen.position || visit(*index, seen.position);
      });
      return;
    }
    for (std::size_t index = size(); index-- > 0;) {
      const std::uint32_t seen = clocks.seen(heads_[index].chain);
      if (heads_[index].position <= seen && !visit(index, seen)) return;
    }
  }

  /// Erases the chains whose heads are in the current event's past, after dropped(value). Of many chains it
  /// tries only the last few, so the cost is constant.
  template <class Dropped>
  void drop_some_in_past(const ChainClocks& clocks, Dropped&& dropped) {
    const std::size_t first = size() - std::min(size(), longest_scan);
    for (std::size_t index = size(); index-- > first;) {
      if (heads_[index].position > clocks.seen(heads_[index].chain)) continue;
      dropped(values_[index]);
      erase(index);
    }
  }

  void serialize(Archive& archive) {
    archive(heads_, values_);
    extend_index();
  }

 private:
  static constexpr std::size_t longest_scan = 32;

  void extend_index() {
    if (index_ || size() > longest_scan) index_new_chains();
  }
  [[gnu::noinline]] void index_new_chains() {
    if (!index_) index_ = std::make_unique<boost::unordered_flat_map<std::uint32_t, std::uint32_t>>();
    for (std::size_t index = index_->size(); index < size(); ++index)
      index_->emplace(heads_[index].chain, index);
  }

  boost::container::small_vector<ChainPosition, 1> heads_;
  boost::container::small_vector<Value, 1> values_;
  std::unique_ptr<boost::unordered_flat_map<std::uint32_t, std::uint32_t>> index_;
};

/// Drops the steps of a chain that no clock can select, and returns how many. A step is selected by the
/// positions from its own up to the next step's (`of_prefix`), or else from the previous step's up to its
/// own.
template <class Steps>
std::size_t drop_unselectable(Steps& steps, std::uint32_t chain, const std::vector<ChainPosition>& in_use,
                              bool of_prefix) {
  const auto is_used = [&](std::uint32_t from, std::uint32_t to) {
    const auto found = std::ranges::lower_bound(in_use, ChainPosition{chain, from});
    return found != in_use.end() && *found < ChainPosition{chain, to};
  };
  std::size_t kept = 0;
  std::uint32_t previous = 0;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const std::uint32_t own = steps[k].position;
    const bool stays = of_prefix ? k + 1 == steps.size() || is_used(own, steps[k + 1].position)
                                 : k == 0 || is_used(previous, own);
    previous = own;
    if (stays) steps[kept++] = steps[k];
  }
  const std::size_t dropped = steps.size() - kept;
  steps.resize(kept);
  return dropped;
}

}  // namespace hearsay::run::data
