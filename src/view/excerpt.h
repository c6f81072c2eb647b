// The events that go on a page: all of a small log, and of a large one the surroundings of its violations.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "explain/explainer.h"

namespace hearsay::view {

struct PageOptions {
  std::size_t events = 20'000;
  std::size_t window = explain::default_window;  ///< Raised to `events` if it is smaller.
  /// Violations of each rule. By default 1,000, or fewer if there are many rules.
  std::optional<std::size_t> explained;
  std::vector<std::string> label;  ///< The fields in an event's box, as flat names. Empty for the default.
};

/// The flat names of the fields that terms read, other than the time and those that name a lifeline.
std::vector<std::string> compared_fields(const check::Job& job);

class Excerpt {
 public:
  struct Notes {
    std::string values;  ///< '0', '1' or, if undecided, '?' for each claim, then for each let.
    std::string fields;  ///< A JSON array of pairs.
    std::string time;
  };
  struct ShownEvent {
    explain::RecordedEvent event;
    Notes notes;
  };

  /// The job must have its lets, and outlive the excerpt.
  Excerpt(const check::Job& job, const Limits& limits, const log::TimeOptions& times,
          const PageOptions& options);

  void use(explain::Explainer::KnownWitnesses witnesses) { explainer_.use(std::move(witnesses)); }
  /// Takes every batch in turn, with a column for each of Job::watched(). `undecided` may have none.
  void add(const order::Batch& batch, const order::Stream& stream, const BitColumns& values,
           const BitColumns& undecided);
  void finish(bool is_complete);

  const std::map<explain::EventId, ShownEvent>& events() const { return kept_; }
  /// Of violations at those events, in order.
  const std::vector<explain::Explanation>& violations() const { return violations_; }
  const std::vector<explain::Explanation>& finals() const { return explainer_.finals(); }
  /// The first event of each execution.
  const std::vector<explain::EventId>& executions() const { return executions_; }
  std::size_t window() const { return explainer_.window().size(); }
  /// The violations of each rule that get an explanation.
  std::uint64_t explained() const { return explained_; }
  std::uint64_t total() const { return explainer_.window().end(); }
  /// The fields of PageOptions::label that no event has.
  const std::set<std::string>& unseen_labels() const { return unseen_labels_; }

 private:
  void note(std::size_t event);
  void keep_surroundings(const explain::Explanation& explanation);
  void keep_past(explain::EventId event);
  void keep(explain::EventId event);

  const check::Job& job_;
  std::size_t most_events_;
  std::string time_field_;
  std::set<std::string> first_fields_;  ///< Those that the page needs, however long the record is.
  std::set<std::string> unseen_labels_;
  explain::Explainer explainer_;
  std::vector<Notes> notes_;  ///< In step with the window.
  std::map<explain::EventId, ShownEvent> kept_;
  std::vector<explain::Explanation> violations_;
  std::vector<explain::EventId> executions_;
  std::uint64_t explained_;
  std::vector<std::uint64_t> wanted_;
  /// The events kept for each claim, then for each final, so that a noisy rule cannot crowd out the others.
  std::vector<std::size_t> kept_for_;
  explain::EventId keep_until_ = 0;
  const order::Batch* batch_ = nullptr;
  const BitColumns* values_ = nullptr;
  const BitColumns* undecided_ = nullptr;
};

}  // namespace hearsay::view
