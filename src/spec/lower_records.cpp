#include "spec/lower_records.h"

#include <fmt/format.h>

#include <re2/re2.h>
#include <algorithm>

namespace hearsay::spec {
namespace {

class RecordLowering {
 public:
  RecordLowering(const Spec& spec, const Limits& limits, RecordStatements& records)
      : spec_(spec), limits_(limits), records_(records) {}

  void lower(const StatementParts& parts, RecordStatement& statement) {
    nodes_ = &statement.condition;
    if (parts.value) statement.value = expression(*parts.value);
    if (parts.condition) condition(*parts.condition, 0);
  }

 private:
  using Kind = RecordStatement::Node::Kind;

  // The body of a `let` has the numbers that events use.
  std::uint32_t field(const Node& node, std::uint32_t index) {
    return node.of_records ? index : record_field(records_, spec_.alphabet.fields[index]);
  }

  std::uint32_t test(const Node& node) {
    if (node.of_records) return node.index;
    Test copy = spec_.alphabet.tests[node.index];
    if (copy.kind != TestKind::action) copy.field = field(node, copy.field);
    records_.tests.push_back(std::move(copy));
    return records_.tests.size() - 1;
  }

  std::uint32_t expression(NodeId id) {
    const Node& node = spec_.nodes[id];
    Expression lowered{node.operation, 0, node.text};
    if (node.form == Form::field) lowered = {ExpressionKind::field, field(node, node.index)};
    for (const NodeId operand : node.operands) lowered.operands.push_back(expression(operand));
    records_.expressions.push_back(std::move(lowered));
    return records_.expressions.size() - 1;
  }

  std::uint32_t add(RecordStatement::Node node) {
    nodes_->push_back(node);
    return nodes_->size() - 1;
  }

  std::uint32_t connect(Form form, std::uint32_t left, std::uint32_t right) {
    if (form == Form::conjunction) return add({Kind::conjunction, left, right});
    if (form == Form::implication) left = add({Kind::negation, left});
    const std::uint32_t either = add({Kind::disjunction, left, right});
    if (form != Form::equivalence) return either;
    const std::uint32_t neither = add({Kind::negation, either});
    return add({Kind::disjunction, add({Kind::conjunction, left, right}), neither});
  }

  std::uint32_t condition(NodeId id, std::size_t depth) {
    constexpr std::size_t most_nodes_a_level = 40;
    const Node& node = spec_.nodes[id];
    if (depth > limits_.nesting || nodes_->size() > most_nodes_a_level * limits_.nesting) {
      spec_.source.fail(node.span, "with its `let`s written out, this condition is too large",
                        "simplify it, or raise --max-nesting");
    }
    if (node.form == Form::let) return condition(spec_.lets[node.index].body, depth + 1);
    if (node.form == Form::test) return add({Kind::test, test(node)});
    if (node.form == Form::truth) return add({Kind::always});
    if (node.form == Form::falsity) return add({Kind::negation, add({Kind::always})});
    if (node.form == Form::relation) {
      return add({.kind = Kind::relation,
                  .relation = {expression(node.operands[0]), node.comparison, expression(node.operands[1])}});
    }
    std::uint32_t result = condition(node.operands[0], depth + 1);
    if (node.form == Form::negation) return add({Kind::negation, result});
    for (const NodeId operand : std::span(node.operands).subspan(1))
      result = connect(node.form, result, condition(operand, depth + 1));
    return result;
  }

  const Spec& spec_;
  const Limits& limits_;
  RecordStatements& records_;
  std::vector<RecordStatement::Node>* nodes_ = nullptr;
};

}  // namespace

std::uint32_t record_field(RecordStatements& records, const Field& field) {
  const auto index =
      static_cast<std::uint32_t>(std::ranges::find(records.fields, field) - records.fields.begin());
  if (index == records.fields.size()) records.fields.push_back(field);
  return index;
}

std::set<std::string> made_field_names(const RecordStatements& records) {
  std::set<std::string> names;
  for (const RecordStatement& statement : records.statements) {
    if (statement.kind == RecordStatement::Kind::assign) names.insert(statement.name);
    const RE2 pattern(statement.pattern, RE2::Quiet);
    for (const auto& [group, name] : pattern.CapturingGroupNames()) names.insert(name);
  }
  return names;
}

void lower_records(const Spec& spec, const Limits& limits, RecordStatements& records) {
  RecordLowering lowering(spec, limits, records);
  for (std::size_t k = 0; k < records.statements.size(); ++k)
    lowering.lower(spec.record_parts[k], records.statements[k]);
}

}  // namespace hearsay::spec
