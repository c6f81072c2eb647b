// The events that wait under one key on one lifeline or chain, in order, each with its demand.
//
// A candidate settles those in some range whose demand its offer meets, and must not pay for the rest. So
// above a long list stands a tree with 16 branches, in which each node holds the easiest demand below it; an
// offer that fails there skips the whole block. With the demands 9 7 | 8 2 in blocks of two, the nodes hold 7
// and 2, and an offer of 5 looks only at the second block. Settled entries are left as holes until they are
// half of the list.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "run/data/digest.h"
#include "run/data/gates.h"

namespace hearsay::run::data {

/// 16 bytes, or 32 with a demand.
template <class Value>
struct Waiter {
  EventNumber event = 0;
  Target target;
  std::uint32_t position = 0;  ///< On its chain, if it has one.
  [[no_unique_address]] Value demand{};

  Ticket ticket() const { return {event, target}; }
  bool is_settled() const { return event == no_event; }
  void serialize(Archive& archive) { archive(event, target, position, demand); }
};

template <class Value>
class WaitList {
  static constexpr bool has_demands = !std::is_same_v<Value, Nothing>;

 public:
  bool empty() const { return holes_ == waiters_.size(); }
  /// The first that waits. The list must not be empty.
  const Waiter<Value>& front() const { return waiters_[first_]; }
  /// No entry that waits has a higher position.
  std::uint32_t last_position() const { return waiters_.back().position; }

  void push(const Waiter<Value>& waiter) {
    waiters_.push_back(waiter);
    if (!levels_) return;
    std::size_t index = waiters_.size() - 1;
    for (Level& level : *levels_) {
      index /= fanout;
      if (index == level.size()) level.emplace_back();
      level[index] = easier(level[index], waiter.demand);
    }
    if (levels_->back().size() > fanout) levels_.reset();
  }

  /// Of the entries with a position in (above, up_to], settles each whose demand `meets`, after
  /// settled(waiter).
  template <class Meets, class Settled>
  void settle(std::uint32_t above, std::uint32_t up_to, Meets&& meets, Settled&& settled) {
    const auto bound = [&](std::uint32_t position) -> std::size_t {
      if (last_position() <= position) return waiters_.size();
      return std::ranges::upper_bound(waiters_.begin() + first_, waiters_.end(), position, {},
                                      &Waiter<Value>::position) -
             waiters_.begin();
    };
    const Range range{front().position > above ? first_ : bound(above), bound(up_to)};
    if (has_demands && !levels_ && range.end - range.begin > 2 * fanout) build_levels();
    const std::size_t height = levels_ ? levels_->size() : 0;
    scan(height, height == 0 ? range : Range{0, levels_->back().size()}, range, meets, settled);
    tidy();
  }

  /// Settles entries from the front for as long as take(waiter) returns true.
  template <class Take>
  void take_while(Take&& take) {
    for (std::size_t index = first_; index < waiters_.size(); ++index) {
      if (waiters_[index].is_settled()) continue;
      if (!take(waiters_[index])) break;
      mark_settled(waiters_[index]);
    }
    tidy();
  }

  /// Settles every entry for which take(waiter) returns true.
  template <class Take>
  void take_if(Take&& take) {
    for (Waiter<Value>& waiter : waiters_) {
      if (!waiter.is_settled() && take(waiter)) mark_settled(waiter);
    }
    tidy();
  }

  void serialize(Archive& archive) { archive(waiters_, first_, holes_); }

 private:
  static constexpr std::size_t fanout = 16;
  using Level = std::vector<std::optional<Value>>;
  struct Range {
    std::size_t begin;
    std::size_t end;
  };

  /// A demand that every offer meets which meets either. For `!=` that is the empty set, unless the two are
  /// equal.
  static std::optional<Value> easier(const std::optional<Value>& a, const std::optional<Value>& b) {
    if (!a || !b) return a ? a : b;
    if constexpr (std::is_same_v<Value, Decimal>) return std::min(*a, *b);
    if constexpr (std::is_same_v<Value, Digest>) return *a == *b ? *a : no_value;
    return a;
  }

  /// The easiest demand under a node of the level numbered `height`, from 1.
  std::optional<Value> summarize(std::size_t height, std::size_t node) const {
    std::optional<Value> summary;
    const std::size_t below = height == 1 ? waiters_.size() : (*levels_)[height - 2].size();
    for (std::size_t index = node * fanout; index < std::min(below, (node + 1) * fanout); ++index) {
      if (height > 1) {
        summary = easier(summary, (*levels_)[height - 2][index]);
      } else if (!waiters_[index].is_settled()) {
        summary = easier(summary, waiters_[index].demand);
      }
    }
    return summary;
  }

  void build_levels() {
    levels_ = std::make_unique<std::vector<Level>>();
    for (std::size_t size = waiters_.size(); size > fanout;) {
      size = (size + fanout - 1) / fanout;
      Level& level = levels_->emplace_back(size);
      for (std::size_t node = 0; node < size; ++node) level[node] = summarize(levels_->size(), node);
    }
  }

  /// Goes through some nodes at one height, where the entries are at height 0.
  template <class Meets, class Settled>
  void scan(std::size_t height, Range nodes, Range wanted, Meets& meets, Settled& settled) {
    const std::size_t shift = 4 * height;
    for (std::size_t node = std::max(nodes.begin, wanted.begin >> shift);
         node < nodes.end && node << shift < wanted.end; ++node) {
      if (height == 0) {
        if (waiters_[node].is_settled() || !meets(waiters_[node].demand)) continue;
        settled(waiters_[node]);
        mark_settled(waiters_[node]);
      } else if (std::optional<Value>& summary = (*levels_)[height - 1][node]; summary && meets(*summary)) {
        scan(height - 1, {node * fanout, (node + 1) * fanout}, wanted, meets, settled);
        summary = summarize(height, node);
      }
    }
  }

  void mark_settled(Waiter<Value>& waiter) {
    waiter.event = no_event;
    ++holes_;
  }

  void tidy() {
    for (; !levels_ && waiters_.size() > first_ && waiters_.back().is_settled(); --holes_)
      waiters_.pop_back();
    if (2 * holes_ > waiters_.size()) {
      waiters_.erase(std::remove_if(waiters_.begin(), waiters_.end(),
                                    [](const Waiter<Value>& waiter) { return waiter.is_settled(); }),
                     waiters_.end());
      levels_.reset();
      first_ = holes_ = 0;
    }
    while (first_ < waiters_.size() && waiters_[first_].is_settled()) ++first_;
  }

  boost::container::small_vector<Waiter<Value>, 1> waiters_;
  std::uint32_t first_ = 0;  ///< All before it are settled.
  std::uint32_t holes_ = 0;
  std::unique_ptr<std::vector<Level>> levels_;
};

}  // namespace hearsay::run::data
