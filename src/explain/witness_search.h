// Searches the window for the witnesses of a data modality at one event, or for the candidate that comes
// nearest to being one. A candidate is an event that passes the parts of the operand that have no `this`.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "explain/cone.h"

namespace hearsay::explain {

struct Miss {
  EventId event = no_event;
  Fault fault = Fault::key;
  Decimal excess;  ///< By how much it lies outside the bound.
};

class WitnessSearch {
 public:
  /// `tie` is the event's tie to the modality's lifeline, and null if the modality is not on one.
  WitnessSearch(Facts& facts, spec::NodeId modality, EventId at, const Tie* tie, const Binding& binding);

  /// Calls visit() with witnesses, the nearest first, for as long as it returns true.
  void for_each_witness(const std::function<bool(EventId, const Reading&)>& visit);
  std::optional<EventId> witness();
  std::optional<Miss> nearest_miss();
  /// Nothing for a witness. The event must be a candidate.
  std::optional<Miss> judge(EventId candidate);

  /// For an outward modality with no witness in the window: whether that makes it false.
  bool rules_out_witness() const;
  /// Whether no further event can come on the lifeline.
  bool is_lifeline_over() const;
  bool is_cut_short() const { return is_cut_short_; }

  std::uint32_t data() const { return data_; }
  const Reading* own() const { return own_; }
  bool is_candidate(EventId event) const { return readings_.candidate(data_, event, member_) != nullptr; }
  /// For `previously` and `next`: the events one step away, as far as the window has them.
  const std::vector<EventId>& steps_away() const { return steps_away_; }
  /// For `since` and `until`: the nearest event at which the left side fails.
  Found interruption() const { return interruption_; }

 private:
  void find_steps_away();
  Found find_later_interruption(spec::NodeId held, const Binding& binding);
  bool lies_on_lifeline(EventId event) const;
  std::optional<Fault> misplacement(EventId candidate);
  std::optional<Fault> causal_misplacement(EventId candidate);
  std::optional<Miss> outside_bound(EventId candidate) const;
  bool shares_key(const Reading& candidate) const;
  /// Calls visit() with the groups' events by their distance, for as long as it returns true.
  void scan(const std::vector<CandidateGroup>& groups, bool back, bool ahead,
            const std::function<bool(EventId)>& visit);
  std::vector<CandidateGroup> keyed_groups(const Lifeline* member) const;

  Facts& facts_;
  const Window& window_;
  const Readings& readings_;
  std::uint32_t data_;
  const logic::DataOperator& function_;
  EventId at_;
  const Lifeline* lifeline_;
  const Lifeline* member_;
  const Reading* own_;
  Cone cone_;
  std::vector<EventId> steps_away_;
  Found interruption_;
  bool is_cut_short_ = false;
};

/// The event's ties to the lifelines that the modality looks along; a single null if it is not on a lifeline.
std::vector<const Tie*> searched_ties(Facts& facts, const spec::Node& modality, EventId at,
                                      const Binding& binding);

/// The value of an outward modality, if the window proves it.
std::optional<bool> proven_value(Facts& facts, spec::NodeId modality, EventId at, const Binding& binding);

}  // namespace hearsay::explain
