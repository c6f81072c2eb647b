// Explains violations as a log is checked, in one pass and from a window of its latest events.
// A failed `before φ` is best explained by a φ event, so its explanation may wait for one to be read.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "check/tally.h"
#include "explain/automaton_runs.h"
#include "explain/facts.h"

namespace hearsay::explain {

inline constexpr std::size_t default_window = 100'000;

class Explainer {
 public:
  struct Listener {
    /// Gets each violation's explanation, in the order of the violations.
    std::function<void(Explanation&&)> on_explained;
    /// Optional: the batch's event has just joined the window.
    std::function<void(std::size_t event)> on_event;
    /// Optional: an explanation has been made or added to. The events that it cites may soon leave the
    /// window.
    std::function<void(const Explanation&)> on_citing;
  };

  /// The spec must outlive the explainer. `window` counts events, and is at least 1.
  Explainer(const spec::Spec& spec, const Limits& limits, std::size_t window, Listener listener);

  /// Takes every batch of the stream in turn, with those of its violations that are to be explained.
  void add(const order::Batch& batch, const order::Stream& stream,
           std::span<const check::Violation> violations);
  /// Hands over the explanations that wait, as they stand.
  void flush() { deliver(0); }
  bool is_waiting() const { return !waiting_.empty(); }

  /// For each final that has failed, from the first execution where it did.
  const std::vector<Explanation>& finals() const { return finals_; }
  const Window& window() const { return window_; }

 private:
  void explain(std::uint32_t claim, log::Origin origin);
  void complete_waiting();
  void end_execution();
  /// Hands over those that need not wait, and more until at most `most` are left.
  void deliver(std::size_t most);

  const spec::Spec& spec_;
  Listener listener_;
  Window window_;
  Recorder recorder_;
  Facts facts_;
  AutomatonRuns automata_;
  std::deque<Explanation> waiting_;
  std::vector<Explanation> finals_;
};

}  // namespace hearsay::explain
