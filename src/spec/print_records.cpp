#include "spec/print_records.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text.h"
#include "spec/lexer.h"
#include "spec/print.h"

namespace hearsay::spec {
namespace {

std::string literal_text(const Literal& literal) {
  if (const auto* text = std::get_if<std::string>(&literal)) return json_string(*text);
  if (const auto* truth = std::get_if<bool>(&literal)) return *truth ? "true" : "false";
  const Number number = std::get<Number>(literal);
  const bool is_integer = number == std::trunc(number) && std::abs(number) < 0x1p64L;
  return is_integer ? fmt::format("{:.0f}", number) : fmt::format("{}", static_cast<double>(number));
}

// An action is always quoted, since it may be spelt as a keyword is.
std::string test_text(const RecordStatements& records, const Test& test) {
  if (test.kind == TestKind::action) return json_string(test.text);
  std::string field = field_text(records.fields[test.field]);
  switch (test.kind) {
    case TestKind::has: return "has(" + field + ")";
    case TestKind::match: return fmt::format("{} =~ /{}/", field, test.text);
    case TestKind::compare:
      return fmt::format("{} {} {}", field, comparison_symbol(test.comparison), literal_text(test.literal));
    case TestKind::action:
    case TestKind::truth: break;
  }
  return field;
}

std::string expression_text(const RecordStatements& records, std::uint32_t index) {
  const Expression& expression = records.expressions[index];
  std::vector<std::string> operands;
  operands.reserve(expression.operands.size());
  for (const std::uint32_t operand : expression.operands)
    operands.push_back(expression_text(records, operand));
  switch (expression.kind) {
    case ExpressionKind::field: return field_text(records.fields[expression.index]);
    case ExpressionKind::string: return json_string(expression.text);
    case ExpressionKind::duration: return expression.text + "s";
    case ExpressionKind::file: return "file";
    case ExpressionKind::concat: return fmt::format("concat({})", fmt::join(operands, ", "));
    case ExpressionKind::negate: return "-(" + operands[0] + ")";
    case ExpressionKind::add:
    case ExpressionKind::subtract:
    case ExpressionKind::multiply:
    case ExpressionKind::divide:
    case ExpressionKind::remainder:
      return fmt::format("({} {} {})", operands[0], operator_symbol(expression.kind), operands[1]);
    case ExpressionKind::number:
    case ExpressionKind::aggregate: break;
  }
  return expression.text;
}

using ConditionNodes = std::vector<RecordStatement::Node>;

std::string condition_text(const RecordStatements& records, const ConditionNodes& nodes,
                           std::uint32_t index) {
  using NodeKind = RecordStatement::Node::Kind;
  const auto [kind, left, right, relation] = nodes[index];
  const auto operand = [&, outer = kind](std::uint32_t part) {
    const NodeKind inner = nodes[part].kind;
    const bool needs_parentheses =
        inner != outer && (inner == NodeKind::conjunction || inner == NodeKind::disjunction);
    return fmt::format(fmt::runtime(needs_parentheses ? "({})" : "{}"), condition_text(records, nodes, part));
  };
  switch (kind) {
    case NodeKind::test: return test_text(records, records.tests[left]);
    case NodeKind::negation: return "!" + operand(left);
    case NodeKind::conjunction: return operand(left) + " & " + operand(right);
    case NodeKind::disjunction: return operand(left) + " | " + operand(right);
    case NodeKind::relation:
      // The parentheses keep a field against a literal from being read back as a test.
      return fmt::format("({}) {} {}", expression_text(records, relation.left),
                         comparison_symbol(relation.comparison), expression_text(records, relation.right));
    case NodeKind::always: break;
  }
  return "true";
}

}  // namespace

std::string field_text(const Field& field) {
  Field spelt = field;
  for (std::string& key : spelt.keys) {
    if (!is_name(key)) key = json_string(key);
  }
  return "." + spelt.flat();
}

std::string print_statement(const RecordStatements& records, const RecordStatement& statement) {
  const ConditionNodes& nodes = statement.condition;
  const std::string condition = nodes.empty() ? "" : condition_text(records, nodes, nodes.size() - 1);
  const std::string search =
      fmt::format("from {}/{}/", statement.source ? field_text(records.fields[*statement.source]) + " " : "",
                  statement.pattern);
  switch (statement.kind) {
    case RecordStatement::Kind::action_from:
      return fmt::format("action {} {}", action_text(statement.name), search);
    case RecordStatement::Kind::field_from: return "field " + search;
    case RecordStatement::Kind::assign:
      return fmt::format(
          "field {} = {}{}", is_name(statement.name) ? statement.name : json_string(statement.name),
          expression_text(records, statement.value), nodes.empty() ? "" : " where " + condition);
    case RecordStatement::Kind::ignore: return "ignore " + condition;
    case RecordStatement::Kind::ignore_others: break;
  }
  return "ignore others";
}

std::string print_records(const RecordStatements& records) {
  std::string text;
  for (const RecordStatement& statement : records.statements)
    text += print_statement(records, statement) + "\n";
  return text;
}

}  // namespace hearsay::spec
