// The events that go on a page: all of a small log, and of a large one the surroundings of its violations.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "explain/explainer.h"

namespace hearsay::view {

struct ExcerptSizes {
  std::size_t events = 20'000;
  std::size_t window = explain::default_window;  ///< Raised to `events` if it is smaller.
  std::size_t explained = 1'000;                 ///< Violations of each rule.
};

class Excerpt {
 public:
  struct ShownEvent {
    explain::RecordedEvent event;
    std::string values;  ///< '0' or '1' for each claim, then for each let.
    std::string fields;  ///< A JSON array of pairs.
  };

  /// The job must have its lets, and outlive the excerpt.
  Excerpt(const check::Job& job, const Limits& limits, const ExcerptSizes& sizes);

  /// Takes every batch in turn, with a column for each of Job::watched().
  void add(const order::Batch& batch, const order::Stream& stream, const BitColumns& values);
  void finish(bool is_complete = true);

  const std::map<explain::EventId, ShownEvent>& events() const { return kept_; }
  /// Of violations at those events, in order.
  const std::vector<explain::Explanation>& violations() const { return violations_; }
  const std::vector<explain::Explanation>& finals() const { return explainer_.finals(); }
  /// The first event of each execution.
  const std::vector<explain::EventId>& executions() const { return executions_; }
  std::size_t window() const { return explainer_.window().size(); }
  std::uint64_t total() const { return explainer_.window().end(); }

 private:
  struct Notes {
    std::string values;
    std::string fields;
  };

  void note(std::size_t event);
  void keep_surroundings(const explain::Explanation& explanation);
  void keep_past(explain::EventId event);
  void keep(explain::EventId event);

  const check::Job& job_;
  std::size_t most_events_;
  explain::Explainer explainer_;
  std::vector<Notes> notes_;  ///< In step with the window.
  std::map<explain::EventId, ShownEvent> kept_;
  std::vector<explain::Explanation> violations_;
  std::vector<explain::EventId> executions_;
  std::vector<std::uint64_t> wanted_;
  /// The events kept for each claim, then for each final, so that a noisy rule cannot crowd out the others.
  std::vector<std::size_t> kept_for_;
  explain::EventId keep_until_ = 0;
  const order::Batch* batch_ = nullptr;
  const BitColumns* values_ = nullptr;
};

}  // namespace hearsay::view
