// From spans to lifelines and messages.
//
// A span's lifeline holds its own events and those of its children in the same resource. A child elsewhere
// is tied on by a message from its parent's start, and a server by one more to its client's finish:
//
//   order (gateway)  start ── call.start ───────────── call.finish ── pay.start ── pay.finish ── finish
//                                  └─▶ start ── finish ─▶┘
//   auth (another resource)
//
// That alone has no cycle, whatever the times say. Parents form a forest once their own cycles are cut, and a
// subtree touches the rest only at its root's start and finish. Nothing in the subtree precedes that start,
// and outside it the finish follows the start. Only links can close a cycle, so those that do are dropped.
#pragma once

#include <cstdint>
#include <vector>

#include "log/formats/spans/graph.h"
#include "log/formats/spans/store.h"
#include "log/observations.h"

namespace hearsay::log::spans {

struct Order {
  /// For each span, the other lifeline that it lies on, or `none`. A span's number stands for its lifeline,
  /// and higher numbers for those that the children of a missing parent share.
  std::vector<std::uint32_t> outer_lifeline;
  Graph senders;                      ///< From each event to those that it receives from.
  std::vector<bool> sends;            ///< For each event.
  std::vector<std::uint32_t> events;  ///< In causal order, with ties by trace and span id.
};

/// The store must be sorted. Each id gets one spelling throughout, so that rules can compare them.
Order find_order(Store& store, Observations& observations);

}  // namespace hearsay::log::spans
