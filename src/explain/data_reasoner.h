// The reasons for a comparison of terms, and for a modality that has `this`, a bound or an outward look.
#pragma once

#include <functional>
#include <optional>

#include "explain/step_tree.h"
#include "explain/witness_search.h"

namespace hearsay::explain {

class DataReasoner {
 public:
  /// `part` adds a formula with no `this`, its value and its reasons.
  DataReasoner(Facts& facts, StepTree& tree, std::function<void(spec::NodeId, const Scope&)> part)
      : facts_(facts), spec_(facts.spec()), tree_(tree), part_(std::move(part)) {}

  void relation(spec::NodeId id, const Scope& scope);
  /// `held` is unset for an outward modality whose value is not known.
  void modality(spec::NodeId id, std::optional<bool> held, const Scope& scope);

 private:
  /// A modality at an event, along one of its lifelines.
  struct Subject {
    spec::NodeId id;
    const Tie* tie;
    const Scope& scope;
  };

  Step step(StepKind kind, const Subject& subject, EventId cited = no_event) const;
  void show_witness(const Subject& subject, EventId witness);
  void show_miss(const Subject& subject, const Miss& miss);
  void show_absence(const Subject& subject, WitnessSearch& search, bool is_certain);
  void show_steps_away(const Subject& subject, WitnessSearch& search, bool is_certain);
  void show_end(const Subject& subject);
  void aggregate(spec::NodeId id, const Scope& scope);
  std::vector<EventId> contributors(const spec::Node& aggregate, WitnessSearch& search,
                                    const std::optional<Decimal>& total) const;

  /// The nodes of a form in a formula or term, outside any modality or aggregate in it.
  void collect(spec::NodeId id, spec::Form form, std::vector<spec::NodeId>& found) const;
  /// The parts with no `this` that an operand joins by `&`.
  void plain_conjuncts(spec::NodeId id, std::vector<spec::NodeId>& found) const;
  void add_fields(spec::NodeId id, spec::Form form, EventId at, std::vector<TermValue>& values) const;
  std::vector<TermValue> compared_values(const Subject& subject, EventId other, bool only_unequal) const;
  void show_values(std::vector<TermValue> values, const Scope& scope);

  Facts& facts_;
  const spec::Spec& spec_;
  StepTree& tree_;
  std::function<void(spec::NodeId, const Scope&)> part_;
};

}  // namespace hearsay::explain
