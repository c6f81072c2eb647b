// The plain evaluator: the definitions of the language, applied to the syntax tree over a stored trace.
// It shares nothing with lowering, the compiler, the ordering layer or the engines.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "spec/syntax.h"
#include "support/trace.h"

namespace hearsay::testing {

class Evaluator {
 public:
  using Events = std::set<std::size_t>;
  /// The member that each variable stands for, by spec::Target::variable.
  using Binding = std::map<std::uint32_t, std::size_t>;

  /// A process, or a member of a family.
  struct Lifeline {
    Carrier carrier;
    std::vector<std::string> ids;
    std::vector<std::size_t> events;
  };

  /// The spec must outlive the evaluator.
  Evaluator(const spec::Spec& spec, Trace trace);

  /// For a trace formula the event is ignored.
  bool holds(spec::NodeId formula, std::size_t event, const Binding& binding = {});
  Events reach(spec::NodeId path, std::size_t event, const Binding& binding = {});
  Verdicts verdicts();

  /// Processes come first, in order. A Binding's values index this.
  const std::vector<Lifeline>& lifelines() const { return lifelines_; }
  bool strictly_before(std::size_t earlier, std::size_t later) const { return past_[later][earlier]; }
  /// The paper's Y_i(e) and L_i(t).
  std::optional<std::size_t> y(std::uint32_t process, std::size_t event) const;
  std::optional<std::size_t> last(std::uint32_t process) const;

 private:
  void place(std::size_t event,
             std::map<std::pair<std::uint32_t, std::vector<std::string>>, std::size_t>& live);
  bool lies_on(std::size_t lifeline, std::size_t event) const;
  std::vector<std::size_t> lifelines_at(const spec::Target& target, std::size_t event,
                                        const Binding& binding) const;
  Events back(const spec::Target& target, std::size_t event, const Binding& binding) const;
  Events back_any(std::size_t event) const;
  Events reach_all(spec::NodeId path, const Events& events, const Binding& binding);

  bool decide(const spec::Node& node, std::size_t event, const Binding& binding);
  bool decide_modal(const spec::Node& node, std::size_t event, const Binding& binding);
  bool quantify(const spec::Node& node, std::size_t event, Binding binding);
  bool since(const spec::Node& node, std::size_t event, const Binding& binding);
  bool precedes(const spec::Node& node, std::size_t event) const;
  bool end_maximal(spec::NodeId body);
  bool accepts(const spec::Machine& machine) const;

  const spec::Spec& spec_;
  Trace trace_;
  std::vector<Lifeline> lifelines_;
  std::vector<std::vector<bool>> past_;
  std::map<std::tuple<spec::NodeId, std::size_t, Binding>, bool> known_;
};

inline Verdicts evaluate(const spec::Spec& spec, const Trace& trace) {
  return Evaluator(spec, trace).verdicts();
}

}  // namespace hearsay::testing
