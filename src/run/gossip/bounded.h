// Gossip in finite state: the reusable labels of Mukund and Sohoni ("Keeping track of the latest gossip in a
// distributed system", 1997), for closed alphabets.
//
// Write last(i) for the last i-event that a process knows of (its primary information), and last(i, j) for
// the last j-event at or before last(i) (its secondary information). A row holds a label for each last(i, j),
// and its rank among those of process j. Two facts make that enough:
//  - Each maximal event that two processes both know is primary for both. Equal labels find these events, and
//    the ranks then tell what else is common and who has the later news.
//  - An event that is still primary for anyone is secondary for each of its own processes. So a label that is
//    missing from that process's row is free, and primary events never share one.
//
// Say that p meets q at s, q then meets r at t, and p meets q again. p's last(p) and q's last(p) carry one
// label, so both are s, and all up to s is common. In q's row t ranks above s among q's events, and no event
// of r lies below s. So q is ahead on q and on r, and its views of them replace p's. No counter was compared.
//
// A row's ranks are kept without gaps, so none exceeds the number of views. Rows can come from damaged
// tokens, so the assertions state only what holds for any bits.
#pragma once

#include <cstdint>
#include <vector>

#include "run/gossip/gossip.h"

namespace hearsay::run {

/// A row is processes² labels and then views × processes ranks, packed from the lowest bit. 0 is no event.
/// A label is a number from 1, above the index of the event's first process.
struct BoundedGossipShape {
  explicit BoundedGossipShape(const cascade::Cascade& cascade);

  std::uint32_t label_bits() const { return number_bits + owner_bits; }
  std::size_t labels() const { return std::size_t{processes} * processes; }
  std::size_t ranks() const { return owners.size() * processes; }
  std::size_t bits() const { return labels() * label_bits() + ranks() * rank_bits; }
  /// More than any stored rank. Each row merged in, and then the event itself, is ranked this much higher.
  std::uint32_t rank_step() const { return 1U << rank_bits; }

  /// Holds if rank `event` is not 0, and rank `horizon` is at least as large.
  struct Query {
    std::size_t event;
    std::size_t horizon;
  };

  std::uint32_t processes;
  /// For each view, its process i. View i ranks each last(i, j). Further views, for Y(i, j), rank the last
  /// j-event strictly before last(i).
  std::vector<std::uint32_t> owners;
  std::vector<Query> queries;
  std::uint32_t owner_bits;
  std::uint32_t number_bits;
  std::uint32_t rank_bits;
};

/// Rows may hold any bits: answers can then be wrong, but no access is out of bounds.
std::unique_ptr<Gossip> make_bounded_gossip(const cascade::Cascade& cascade);

}  // namespace hearsay::run
