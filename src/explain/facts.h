// Questions about the events in the window: the value of a part, steps back, causal order.
// Every search draws on one allowance, which each event tops up, so that all of them together take linear
// time.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "explain/explanation.h"
#include "explain/readings.h"

namespace hearsay::explain {

/// The end of a search.
struct Found {
  enum class Kind { event, none, beyond_window, cut_short };
  Kind kind = Kind::none;
  EventId event = no_event;

  bool is_event() const { return kind == Kind::event; }
  bool is_known() const { return kind == Kind::event || kind == Kind::none; }
};

class Facts {
 public:
  /// All four must outlive the facts.
  Facts(const spec::Spec& spec, const Window& window, const Recorder& recorder, const Readings& readings);

  const spec::Spec& spec() const { return spec_; }
  const Window& window() const { return window_; }
  const Recorder& recorder() const { return recorder_; }
  const Readings& readings() const { return readings_; }
  Citation cite(EventId event) const { return {event, window_[event].origin}; }

  /// Takes note of the newest event. Returns whether the operand of some `before` holds for the first time.
  bool note_event();
  /// No event of the trace is still to come.
  void note_completion() { is_complete_ = true; }
  bool is_complete() const { return is_complete_; }
  void end_execution();
  /// Leaves enough steps for a short explanation, whatever earlier ones took.
  void begin_explanation();
  /// False once the allowance is used up.
  bool spend(std::size_t steps = 1);
  /// The same for passing over events, which is cheaper than a step.
  bool spend_on_scan(std::size_t events);
  bool exhausted() const { return allowance_ == 0; }

  /// `at` is in the window, or `no_event` for a trace formula. Always known for an event formula with at most
  /// one free variable, and for a trace formula with none; unless it looks outward.
  std::optional<bool> value(spec::NodeId node, EventId at, const Binding& binding);
  /// The members that a quantifier ranges over. At the end of the trace, those whose last event is in the
  /// window.
  const std::vector<LifelineRef>& members(const spec::Node& quantifier, EventId at,
                                          std::vector<LifelineRef>& room);
  bool has_whole_execution() const { return window_.begin() <= window_.execution_begin(); }

  /// The event's ties along a target.
  std::vector<const Tie*> ties(const spec::Target& target, EventId at, const Binding& binding);

  /// The latest event of the tie's lifeline, from `at` back, that settles a `since`, `once` or
  /// `historically`. For a `since` with `this` or a bound, the latest where its left side fails.
  Found decider(spec::NodeId node, EventId at, const Tie& tie, const Binding& binding);
  /// An event that makes a `before` hold at `at`.
  Found witness(spec::NodeId before, EventId at);
  /// The first event of the trace where the operand of a `before` held. It need not be in the window.
  const Citation* first_holding(spec::NodeId operand) const;
  /// The first such event in the window, other than `at`, that is connected to `at`.
  std::optional<EventId> connected_holding(spec::NodeId operand, EventId at);
  /// Whether lifelines and messages link the two events, in any direction, within the window.
  bool are_connected(EventId one, EventId other);
  /// The paper's Y: the process's last event strictly before `at`.
  Found last_before(std::uint32_t process, EventId at);
  /// Strictly, in the causal order.
  std::optional<bool> precedes(EventId earlier, EventId later);

 private:
  /// A node, an event and one of its ties.
  using Question = std::tuple<EventId, spec::NodeId, std::uint32_t>;

  EventId newest_connected(EventId event);
  std::uint32_t tie_of(const Lifeline* lifeline, EventId at);
  std::optional<bool> connective(const spec::Node& node, EventId at, const Binding& binding);
  std::optional<bool> quantifier(const spec::Node& node, EventId at, const Binding& binding);
  /// Follows step() until it sets an answer, and remembers that for the events passed.
  Found walk(spec::NodeId node, EventId at, const Lifeline* lifeline,
             const std::function<EventId(EventId, std::optional<Found>&)>& step);

  const spec::Spec& spec_;
  const Window& window_;
  const Recorder& recorder_;
  const Readings& readings_;
  bool is_complete_ = false;
  std::size_t scanned_ = 0;  ///< Events passed over and not yet paid for.
  std::size_t most_steps_;
  std::size_t allowance_;
  std::map<Question, Found> answers_;
  std::map<spec::NodeId, std::deque<EventId>> holdings_;  ///< Where each operand of a `before` holds.
  /// Union-find, in step with the window. Each event points to a newer one, so no link leaves the window.
  std::vector<EventId> links_;
  std::map<spec::NodeId, Citation> first_holding_;
  std::map<std::uint32_t, std::vector<LifelineRef>> final_members_;  ///< By family.
  EventId past_owner_ = no_event;
  std::vector<bool> past_;  ///< Of `past_owner_`, by distance from it.
};

/// The binding with the quantifier's variable set to the member.
Binding bind(Binding binding, const spec::Node& quantifier, LifelineRef member);

}  // namespace hearsay::explain
