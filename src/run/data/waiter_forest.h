// The events that wait for a concurrent candidate, with no demand.
//
// Most of them wait to the end of the trace, so a candidate must not look at those in its past. Under each
// key they form a forest. Invariant: an event's children are in its past, and no two roots share a chain. A
// candidate that has seen a root has seen its whole tree. Otherwise it settles the root, and goes on with the
// children. Accesses a, b, c under one lock make the path c - b - a; a write that has seen only a settles c
// and b, and a is the new root.
#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "run/data/chain_map.h"
#include "run/data/gates.h"
#include "run/data/pool.h"

namespace hearsay::run::data {

class WaiterForest {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;
  /// Of one key.
  using Roots = ChainMap<std::uint32_t>;

  /// Adds the current event of the clocks.
  void add(Roots& roots, Ticket ticket, ChainClocks& clocks) {
    const std::uint32_t node = make(ticket, clocks.place());
    roots.drop_some_in_past(clocks, [&](std::uint32_t root) { adopt(node, root); });
    plant(roots, node);
  }

  /// For an event that has seen its key's only root, or that finds `none`. Returns the new root.
  std::uint32_t add_above(std::uint32_t root, Ticket ticket, ChainPosition place) {
    const std::uint32_t node = make(ticket, place);
    nodes_[node].child = root;
    return node;
  }

  /// Removes those that the current event has not seen, after settled(ticket).
  template <class Settled>
  void settle_unseen(Roots& roots, const ChainClocks& clocks, Settled&& settled) {
    const auto is_seen = [&](ChainPosition place) { return place.position <= clocks.seen(place.chain); };
    for (std::size_t index = roots.size(); index-- > 0;) {
      if (is_seen(roots.head(index))) continue;
      to_visit_.push_back(roots.value(index));
      roots.erase(index);
    }
    if (to_visit_.empty()) return;
    walk([&](std::uint32_t node) {
      if (is_seen(nodes_[node].place)) {
        kept_.push_back(node);
        return false;
      }
      settled(nodes_[node].ticket());
      nodes_.release(node);
      return true;
    });
    plant_kept(roots);
  }

  /// Removes each for which take(ticket) returns true.
  template <class Take>
  void take_if(Roots& roots, Take&& take) {
    for (std::size_t index = 0; index < roots.size(); ++index) to_visit_.push_back(roots.value(index));
    roots = {};
    walk([&](std::uint32_t node) {
      if (take(nodes_[node].ticket())) {
        nodes_.release(node);
      } else {
        kept_.push_back(node);
      }
      return true;
    });
    plant_kept(roots);
  }

  /// Calls visit(ticket) for all under every key, in the order of memory, which is far faster than by key.
  template <class Visit>
  void take_all(Visit&& visit) {
    const std::vector<bool> is_free = nodes_.free_numbers();
    for (std::uint32_t node = 0; node < nodes_.extent(); ++node) {
      if (!is_free[node]) visit(nodes_[node].ticket());
    }
    nodes_ = {};
  }

  void serialize(Archive& archive) { nodes_.serialize(archive); }

 private:
  /// 28 bytes, since nothing in it needs more than four-byte alignment.
  struct Node {
    std::uint32_t event_low = 0;
    std::uint32_t event_high = 0;
    Target target;
    ChainPosition place;
    std::uint32_t child = none;
    std::uint32_t sibling = none;

    Ticket ticket() const { return {EventNumber{event_high} << 32 | event_low, target}; }
    void serialize(Archive& archive) { archive(event_low, event_high, target, place, child, sibling); }
  };

  std::uint32_t make(Ticket ticket, ChainPosition place) {
    const std::uint32_t node = nodes_.take();
    nodes_[node] = {static_cast<std::uint32_t>(ticket.event), static_cast<std::uint32_t>(ticket.event >> 32),
                    ticket.target, place};
    return node;
  }

  // A root has no sibling, so an only child, which is the usual case, is not even read.
  void adopt(std::uint32_t parent, std::uint32_t root) {
    assert(nodes_[root].sibling == none);
    if (const std::uint32_t first = std::exchange(nodes_[parent].child, root); first != none)
      nodes_[root].sibling = first;
  }

  void plant(Roots& roots, std::uint32_t node) {
    const ChainPosition place = nodes_[node].place;
    const std::size_t known = roots.size();
    const std::size_t index = roots.insert(place);
    if (roots.head(index).position > place.position) return adopt(roots.value(index), node);
    if (index != known) adopt(node, roots.value(index));
    roots.head(index) = place;
    roots.value(index) = node;
  }

  // In ascending order, those of one chain become a path and not a fan, which would be read again and again.
  void plant_kept(Roots& roots) {
    std::ranges::sort(kept_, {}, [&](std::uint32_t node) { return nodes_[node].place; });
    for (const std::uint32_t node : kept_) plant(roots, node);
    kept_.clear();
  }

  /// Takes apart the trees in `to_visit_`. A node keeps its children if enter(node) returns false.
  template <class Enter>
  void walk(Enter&& enter) {
    while (!to_visit_.empty()) {
      const std::uint32_t node = to_visit_.back();
      to_visit_.pop_back();
      if (nodes_[node].sibling != none) to_visit_.push_back(std::exchange(nodes_[node].sibling, none));
      if (enter(node) && nodes_[node].child != none)
        to_visit_.push_back(std::exchange(nodes_[node].child, none));
    }
  }

  Pool<Node> nodes_;
  std::vector<std::uint32_t> to_visit_;
  std::vector<std::uint32_t> kept_;
};

}  // namespace hearsay::run::data
