// Why a rule or final fails: a tree of true statements about its parts and about events.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "explain/window.h"
#include "spec/syntax.h"

namespace hearsay::explain {

struct Citation {
  EventId id = no_event;
  log::Origin origin;
};

/// The member that each variable stands for, by spec::Target::variable.
using Binding = std::vector<LifelineRef>;

/// "Here" is the step's `at`. The steps under one that cites an event speak of that event.
enum class StepKind {
  part,    ///< `node` has `value` here.
  member,  ///< In the steps below, the variable of the quantifier `node` is `lifeline`.
  // One step back along `carrier`.
  previous,  ///< It leads to `cited`.
  first,     ///< This is the first event of `lifeline`.
  off,       ///< This event is not on the carrier, or receives nothing on the channel.
  minimal,   ///< No event at all comes before this one.
  // Back along `lifeline`, from here.
  latest,  ///< `cited` is the latest event where `node` has `value`.
  broken,  ///< `cited` is the latest event where `node` fails, and `trigger` has not held from there on.
  never,   ///< `node` has `value` at no event.
  // `before node`. All but `earlier` speak of the first event of the trace where `node` holds.
  earlier,        ///< `node` holds at `cited`, which is causally before.
  concurrent,     ///< It is `cited`, which is concurrent.
  later,          ///< It is `cited`, which is causally later.
  not_earlier,    ///< It is `cited`, which is concurrent or later.
  itself,         ///< It is this event.
  absent,         ///< There is none.
  absent_so_far,  ///< None had been read.
  // Paths, by way of `route`.
  reached,  ///< The path leads to `cited`.
  stopped,  ///< An attempt to follow it ends at `cited`.
  // Y, L and `end`.
  constant,   ///< The left (`value` false) or right side of the comparison `node` is `cited`, or does not
              ///< exist.
  last,       ///< The last event of `carrier` or `lifeline` is `cited`, or it has none.
  overtaken,  ///< This event comes before the last event of another process.
  // An `automaton`.
  rejected,  ///< In `state` it has no transition for `cited`; or it ends there, and does not accept.
  // Terms.
  values,            ///< `terms` have these values here. Those of `this` are from the event above.
  aggregate,         ///< The one in `terms` has this value here.
  aggregate_so_far,  ///< Likewise, over the events that had been read.
  counted,           ///< `cited` is a witness of `modality` that goes into the aggregate.
  // The witnesses of `modality`, which are events where its operand `node` has `value`.
  witness,            ///< `cited` is one.
  no_witness,         ///< There is none.
  no_witness_so_far,  ///< None had been read.
  interrupted,        ///< There is none before the left side of `since` or `until` fails, at `cited`.
  miss,               ///< `cited` would be one, but for `fault`.
  next,               ///< One step ahead along `carrier` leads to `cited`.
  ended,              ///< The member `lifeline` ends at `cited`.
  far_witness,  ///< The check found `cited` to be a witness of some outward part, though the search did not.
  // Where an explanation is incomplete.
  unsettled,      ///< The value of `node`, which looks outward, cannot be told from the window.
  unavailable,    ///< Working out a part that no verdict depends on met an error.
  beyond_window,  ///< The search went further back than the window.
  cut_short,      ///< The search ran out of steps.
  more,           ///< Further steps were left out.
};

/// Why a candidate is no witness.
enum class Fault {
  key,         ///< An `==` with `this` fails.
  comparison,  ///< The other comparison with `this` fails.
  too_far,     ///< Its distance in time is above the bound,
  too_near,    ///< or below it.
  concurrent,  ///< It is concurrent, causally later or causally earlier, and should not be.
  later,
  earlier,
  elsewhere,    ///< It is not on the lifeline, or is a candidate only for another member.
  interrupted,  ///< The left side of `since` or `until` fails between the two.
};

/// A field of the alphabet, or else the term `node`.
struct TermValue {
  std::optional<std::uint32_t> field;
  bool is_own = false;  ///< It stands after `this`.
  spec::NodeId node = 0;
  std::optional<std::string> text;  ///< Unset if it has no value.

  bool operator==(const TermValue&) const = default;
};

struct Step {
  StepKind kind = StepKind::part;
  spec::NodeId node = 0;
  bool value = false;
  Carrier carrier;
  LifelineRef lifeline;
  std::optional<Citation> cited;
  /// The events between here and `cited`, latest first. Of a long route, just both ends.
  std::vector<Citation> route;
  std::uint64_t moves = 0;  ///< The route's whole length, from here to `cited`.

  spec::NodeId trigger = 0;  ///< The right side of a broken `since`.
  std::uint32_t state = 0;

  spec::NodeId modality = 0;
  Fault fault = Fault::key;
  Decimal excess;  ///< By how much a miss lies outside the bound, in the time field's unit.
  std::vector<TermValue> terms;

  std::uint32_t depth = 0;
  EventId at = no_event;  ///< `no_event` for the whole trace.
  Binding binding;
};

struct Explanation {
  /// Numbered as by check::Job, or among the finals.
  std::uint32_t claim = 0;
  std::optional<Citation> event;  ///< Unset for a final.
  std::vector<Step> steps;        ///< The tree in preorder. Empty for a `model`.
};

}  // namespace hearsay::explain
