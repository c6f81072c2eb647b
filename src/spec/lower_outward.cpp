#include "spec/lower_outward.h"

#include <algorithm>
#include <bit>

namespace hearsay::spec {
namespace {

class OutwardLowering {
 public:
  OutwardLowering(const Spec& spec, const Limits& limits, logic::Formulas& formulas, Meanings& meanings)
      : spec_(spec), limits_(limits), f_(formulas), meanings_(meanings) {}

  void run() {
    for (NodeId id = 0; id < spec_.nodes.size(); ++id) {
      const Node& node = spec_.nodes[id];
      const bool is_aggregated = node.is_term() || node.aggregate != logic::Aggregate::none;
      if (node.outward && !is_aggregated) meanings_.outward[id] = lower(id);
    }
  }

 private:
  using Kind = logic::OutwardNode::Kind;

  /// With its `let`s written out, which is how it is evaluated.
  struct Extent {
    std::size_t size = 1;
    std::size_t depth = 1;
    bool waits = false;
  };

  std::uint32_t add(logic::OutwardNode node, Span span) {
    // What is known at the event comes first, so that nothing waits for a value that does not matter.
    std::ranges::stable_sort(node.operands, {},
                             [&](std::uint32_t operand) { return extents_[operand].waits; });
    Extent extent{.waits = node.kind == Kind::awaited};
    for (const std::uint32_t operand : node.operands) {
      const Extent below = extents_[operand];
      extent = {extent.size + below.size, std::max(extent.depth, below.depth + 1),
                extent.waits || below.waits};
    }
    if (extent.size > limits_.repeat || extent.depth > limits_.nesting) {
      spec_.source.fail(span, "with its `let`s written out, this outward formula is too large",
                        "split the rule, or raise --max-repeat and --max-nesting");
    }
    extents_.push_back(extent);
    f_.data().outward.push_back(std::move(node));
    return extents_.size() - 1;
  }

  std::uint32_t negation(std::uint32_t operand, Span span) { return add({Kind::negation, {operand}}, span); }

  static std::uint32_t variable_of(const Node& node) {
    return node.free_variables == 0 ? 0 : std::countr_zero(node.free_variables);
  }

  std::uint32_t known(NodeId id) {
    const Node& node = spec_.nodes[id];
    logic::DataOperator tap;
    tap.kind = logic::DataFunction::Kind::tap;
    tap.family = free_family(spec_, id);
    tap.text = spec_.source.text(node.span);
    return add(
        {Kind::known, {}, f_.add_operator(std::move(tap), {meanings_.formulas[id]}), variable_of(node)},
        node.span);
  }

  std::uint32_t awaited(NodeId id) {
    const Node& node = spec_.nodes[id];
    const bool implies_some = node.target.carrier.kind == Carrier::Kind::family && !node.target.variable;
    const std::uint32_t variable = implies_some ? logic::OutwardNode::implied_variable : variable_of(node);
    std::uint32_t result = add({Kind::awaited, {}, *meanings_.operators[id], variable}, node.span);
    if (implies_some) result = add({Kind::some, {result}, 0, variable, node.target.carrier.index}, node.span);
    return node.form == Form::always ? negation(result, node.span) : result;
  }

  std::uint32_t lower(NodeId id) {
    const Node& node = spec_.nodes[id];
    if (meanings_.outward[id]) return *meanings_.outward[id];
    if (!node.outward && std::popcount(node.free_variables) <= 1) return known(id);
    if (node.form == Form::let) return lower(spec_.lets[node.index].body);
    if (node.is_data) return awaited(id);
    std::vector<std::uint32_t> operands;
    operands.reserve(node.operands.size());
    for (const NodeId operand : node.operands) operands.push_back(lower(operand));
    if (node.form == Form::negation) return negation(operands[0], node.span);
    if (node.category() == Category::quantifier) {
      return add({node.form == Form::some ? Kind::some : Kind::all, operands, 0, *node.target.variable,
                  node.target.carrier.index},
                 node.span);
    }
    if (node.form == Form::implication) operands[0] = negation(operands[0], node.span);
    if (node.form != Form::equivalence)
      return add({node.form == Form::conjunction ? Kind::conjunction : Kind::disjunction, operands},
                 node.span);
    std::uint32_t result = operands[0];
    for (const std::uint32_t operand : std::span(operands).subspan(1))
      result = add({Kind::equivalence, {result, operand}}, node.span);
    return result;
  }

  const Spec& spec_;
  const Limits& limits_;
  logic::Formulas& f_;
  Meanings& meanings_;
  std::vector<Extent> extents_;
};

}  // namespace

void lower_outward(const Spec& spec, const Limits& limits, logic::Formulas& formulas, Meanings& meanings) {
  meanings.outward.resize(spec.nodes.size());
  OutwardLowering(spec, limits, formulas, meanings).run();
}

}  // namespace hearsay::spec
