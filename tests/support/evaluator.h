// The plain evaluator: the definitions of the language, applied to the syntax tree over a stored trace.
// It shares nothing with lowering, the compiler, the ordering layer or the engines. It takes the trace as
// events, so it leaves out record statements.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "spec/syntax.h"
#include "support/trace.h"
#include "support/values.h"

namespace hearsay::testing {

class Evaluator {
 public:
  using Events = std::set<std::size_t>;
  /// The member that each variable stands for, by spec::Target::variable.
  using Binding = std::map<std::uint32_t, std::size_t>;
  /// In this order, Kleene's `&` is the least and `|` the greatest.
  enum class Truth { no, undecided, yes };

  /// A process, or a member of a family.
  struct Lifeline {
    Carrier carrier;
    std::vector<std::string> ids;
    std::vector<std::size_t> events;
    bool ended = false;
  };

  /// The spec must outlive the evaluator.
  Evaluator(const spec::Spec& spec, Trace trace);

  /// For a trace formula the event is ignored.
  Truth truth(spec::NodeId formula, std::size_t event, const Binding& binding = {});
  bool holds(spec::NodeId formula, std::size_t event, const Binding& binding = {}) {
    return truth(formula, event, binding) == Truth::yes;
  }
  Events reach(spec::NodeId path, std::size_t event, const Binding& binding = {});
  /// For `historically` and `always`, the events at which the operand fails. The search stops at `most`.
  Events witnesses(spec::NodeId modality, std::size_t event, const Binding& binding = {},
                   std::size_t most = SIZE_MAX);
  /// Both `.f` and `this.f` are read at the event.
  const TermValue& value(spec::NodeId term, std::size_t event, const Binding& binding = {});
  Verdicts verdicts();

  /// Processes come first, in order. A Binding's values index this.
  const std::vector<Lifeline>& lifelines() const { return lifelines_; }
  bool strictly_before(std::size_t earlier, std::size_t later) const {
    return (past_[later][earlier / 64] >> earlier % 64 & 1) != 0;
  }
  /// The paper's Y_i(e) and L_i(t).
  std::optional<std::size_t> y(std::uint32_t process, std::size_t event) const;
  std::optional<std::size_t> last(std::uint32_t process) const;

 private:
  using Ids = std::vector<std::string>;

  /// Where a formula is judged.
  struct Place {
    std::size_t event;
    const Binding& binding;
    std::size_t own = 0;  ///< The event that `this` means.
    bool in_aggregate = false;
  };

  /// Results by node, event and binding.
  template <class Result>
  class Memo {
   public:
    Memo(const spec::Spec& spec, std::size_t events)
        : spec_(spec), events_(events), closed_(spec.nodes.size()) {}
    std::optional<Result>& at(spec::NodeId node, std::size_t event, const Binding& binding) {
      if (spec_.nodes[node].free_variables != 0) return open_[{node, event, binding}];
      if (closed_[node].empty()) closed_[node].resize(events_ + 1);
      return closed_[node][event];
    }

   private:
    const spec::Spec& spec_;
    std::size_t events_;
    std::vector<std::vector<std::optional<Result>>> closed_;
    std::map<std::tuple<spec::NodeId, std::size_t, Binding>, std::optional<Result>> open_;
  };

  struct Messages {
    std::map<Ids, std::size_t> sender_of;
    Events sending;
    std::vector<Events> senders;  ///< By event.
    std::vector<Events> receivers;
  };

  // evaluator_order.cpp
  std::set<Ids> combinations(const std::vector<std::uint32_t>& fields, std::size_t event) const;
  void place(std::size_t event, std::map<std::pair<std::uint32_t, Ids>, std::size_t>& live);
  void deliver(std::uint32_t channel, std::size_t event);
  bool lies_on(std::size_t lifeline, std::size_t event) const;
  std::vector<std::size_t> lifelines_at(const spec::Target& target, std::size_t event,
                                        const Binding& binding) const;
  Events back(const spec::Target& target, std::size_t event, const Binding& binding) const;
  Events back_any(std::size_t event) const;

  // evaluator_paths.cpp
  Events reach_all(spec::NodeId path, const Events& events, const Binding& binding);

  // evaluator_modalities.cpp
  Truth modality(spec::NodeId id, const Place& place);
  std::vector<std::size_t> in_reach(const spec::Node& node, const Place& place);
  std::vector<std::size_t> along(const spec::Node& node, std::size_t lifeline, const Place& place);
  bool is_open(const spec::Node& node, const Place& place);
  bool in_bound(const spec::Node& node, std::size_t event, std::size_t witness);
  Fraction limit(const spec::TimeBound& bound, const Decimal& written);

  // evaluator_terms.cpp
  bool relation(spec::NodeId id, const Place& place);
  TermValue compute(spec::NodeId term, std::size_t event, const Binding& binding);
  bool mentions_time(spec::NodeId term) const;
  spec::NodeId comparison_of(spec::NodeId term) const;

  // evaluator.cpp
  Truth judge(spec::NodeId formula, const Place& place);
  Truth decide(spec::NodeId formula, const Place& place);
  Truth connect(const spec::Node& node, const Place& place);
  Truth quantify(const spec::Node& node, const Place& place);
  bool of_trace(const spec::Node& node, const Binding& binding);
  bool precedes(const spec::Node& node, std::size_t event) const;
  bool end_maximal(spec::NodeId body);
  bool accepts(const spec::Machine& machine) const;

  static Truth truth_of(bool holds) { return holds ? Truth::yes : Truth::no; }
  static Truth negation(Truth truth) {
    return truth == Truth::undecided ? truth : truth_of(truth == Truth::no);
  }

  const spec::Spec& spec_;
  Trace trace_;
  std::vector<Lifeline> lifelines_;
  std::vector<std::vector<std::size_t>> lifelines_of_;  ///< By event.
  std::vector<Messages> channels_;
  std::vector<std::vector<std::uint64_t>> past_;  ///< For each event, a bit for each earlier one.
  std::vector<std::optional<Fraction>> times_;
  std::optional<Fraction> greatest_time_;
  std::map<const Decimal*, Fraction> limits_;
  Memo<Truth> truths_;
  Memo<TermValue> values_;
};

inline Verdicts evaluate(const spec::Spec& spec, const Trace& trace) {
  return Evaluator(spec, trace).verdicts();
}

}  // namespace hearsay::testing
