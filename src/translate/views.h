// Which pieces of the past each process must remember, so that together they know the whole trace
// (Theorem 3.2 of the paper, proved by Adsul, Gastin, Sarkar and Weil, CONCUR 2022).
//
// Take an event f and a set C of processes. The view of f within C is the events at or before f that no
// process outside C has seen, as far as f knows. An event's view is its participants' earlier views, each
// within a smaller C than the one before, and then the event itself. So views form a cascade.
//
// Let `a` lie on p, `b` on q, and `s` on both. After a b s a b, p's view within {p, q} is a b s a. q's view
// within {q} is the second b alone, since p saw the rest at s. If s comes next, its view within {p, q} is the
// first of these, then the second, then s: each event once, in an order that respects the trace.
//
// Two facts keep it small. Only the part of C that C's own actions connect to f matters. And a view needs
// trimming only for news that can leave C without its owner taking part, so a tree of processes needs no
// gossip.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "alphabet/alphabet.h"
#include "hearsay/limits.h"

namespace hearsay::translate {

/// The view of a process's last event. Its C is `region`.
struct View {
  std::uint32_t process = 0;
  std::vector<bool> region;
  /// For each action on the process that lies within the region, its participants' shares, own share first.
  /// Any other action on the process empties the view.
  std::vector<std::pair<std::uint32_t, std::vector<std::uint32_t>>> updates;
};

/// What a process adds at an event: its view, less what the processes outside have heard of since.
/// That is again one of its views, and the gossip says which.
struct Share {
  /// Takes effect when the last `source` event that the owner knows of is known to one of `listeners`.
  struct Cut {
    std::uint32_t source = 0;
    std::vector<std::uint32_t> listeners;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> moves;  ///< From one of `views` to another.
  };
  std::uint32_t process = 0;
  std::vector<std::uint32_t> views;  ///< The first is the share when no cut takes effect.
  std::vector<Cut> cuts;             ///< Applied in order.
};

struct ViewPlan {
  std::vector<View> views;
  std::vector<Share> shares;
  std::vector<std::uint32_t> order;  ///< Each view comes after the others that it reads.
  /// The shares that make up the whole trace. The first has one view, which nothing else reads or empties.
  std::vector<std::uint32_t> closing;
};

/// For the declared actions. Throws Error if the plan outgrows `limits.stages`.
ViewPlan plan_views(const Alphabet& alphabet, const Limits& limits);

}  // namespace hearsay::translate
