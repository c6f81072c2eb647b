// Explains violations as a log is checked, in one pass and from a window of its latest events.
// Later events may explain best, so an explanation can wait until its event is in the middle of the window;
// and that of a failed `before φ` for as long as no φ event has been read.
#pragma once

#include <deque>
#include <functional>
#include <set>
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
  /// What a first reading of the log found, as check::LogRun::witness() tells it.
  using KnownWitnesses = std::function<std::optional<EventId>(std::uint32_t claim, EventId event)>;

  /// The spec must outlive the explainer. `window` counts events, and is at least 1.
  Explainer(const spec::Spec& spec, const Limits& limits, std::size_t window, Listener listener,
            const log::TimeOptions& times = {});

  /// Lets explanations cite a witness that their search did not reach, unless it has left the window.
  void use(KnownWitnesses witnesses) { known_witnesses_ = std::move(witnesses); }

  /// Takes every batch of the stream in turn, with those of its violations that are to be explained.
  void add(const order::Batch& batch, const order::Stream& stream,
           std::span<const check::Violation> violations);
  /// A violation at an earlier event, which may have left the window.
  void add(const check::LateViolation& violation);
  /// Hands over the explanations that wait, as they stand.
  void flush() { deliver(0); }
  /// After the last batch. `is_complete` is whether that was the end of the log, and the log was not cut off.
  void finish(bool is_complete);
  bool is_waiting() const { return !waiting_.empty(); }

  /// For each final that has failed, from the first execution where it did.
  const std::vector<Explanation>& finals() const { return finals_; }
  const Window& window() const { return window_; }

 private:
  struct Waiting {
    Explanation explanation;
    bool is_made = false;
    bool is_ripe = false;  ///< It waits for nothing more, except the first event that a `before` looks for.
    std::optional<EventId> far_witness;  ///< Still to be cited.
  };

  template <class Work>
  void record(Work work);
  void explain(std::uint32_t claim, Citation event);
  const spec::Definition* definition(std::uint32_t claim) const;
  void make(Waiting& waiting);
  void ripen(Waiting& waiting);
  void ripen_older();
  void cite_far_witness();
  void complete_waiting();
  void end_execution();
  /// Hands over those that need not wait, and more until at most `most` are left.
  void deliver(std::size_t most);

  const spec::Spec& spec_;
  Listener listener_;
  KnownWitnesses known_witnesses_;
  std::set<EventId> awaited_witnesses_;
  Window window_;
  Recorder recorder_;
  Readings readings_;
  Facts facts_;
  AutomatonRuns automata_;
  std::vector<bool> looks_ahead_;  ///< By node: whether later events can change its explanation as a whole.
  bool has_failed_ = false;        ///< The recorder met an error, and has no values since.
  bool is_at_end_ = false;         ///< The last batch ended an execution, unless the log is cut off there.
  std::size_t ripe_ = 0;           ///< So many at the front of `waiting_` are ripe.
  std::deque<Waiting> waiting_;
  std::vector<Explanation> finals_;
};

}  // namespace hearsay::explain
