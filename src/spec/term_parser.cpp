// The part of FormulaParser that reads terms and their comparisons.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "spec/formula_parser.h"

namespace hearsay::spec {
namespace {

using logic::Aggregate;

std::optional<Aggregate> aggregate_named(std::string_view word) {
  for (const Aggregate kind : {Aggregate::count, Aggregate::sum, Aggregate::distinct, Aggregate::min,
                               Aggregate::max, Aggregate::last}) {
    if (word == logic::aggregate_name(kind)) return kind;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Comparison> FormulaParser::comparison_at(std::size_t ahead) const {
  using enum Comparison;
  for (const Comparison comparison : {equal, unequal, less, less_equal, greater, greater_equal}) {
    if (cursor_.at(comparison_symbol(comparison), ahead)) return comparison;
  }
  return std::nullopt;
}

// In seconds.
std::optional<Decimal> FormulaParser::unit_at(std::size_t ahead) const {
  if (!cursor_.at(TokenKind::word, ahead) || !cursor_.is_attached(ahead)) return std::nullopt;
  return logic::seconds_in(cursor_.text(ahead));
}

// The lexer reads the end of `.n -1` as a negative number.
bool FormulaParser::continues_term(std::size_t ahead) const {
  constexpr std::array<std::string_view, 5> operators{"+", "-", "*", "/", "%"};
  return std::ranges::count(operators, cursor_.text(ahead)) != 0 ||
         (cursor_.at(TokenKind::number, ahead) && cursor_.text(ahead).starts_with('-'));
}

// A field alone, under a pattern, or against a literal. Readers answer those as they read.
bool FormulaParser::at_field_test() const {
  if (!cursor_.at(TokenKind::field)) return false;
  if (in_bare_test_) return true;
  if (!comparison_at(1)) return !continues_term(1);
  const bool is_number = cursor_.at(TokenKind::number, 2);
  const bool is_literal =
      is_number || cursor_.at(TokenKind::string, 2) || cursor_.at("true", 2) || cursor_.at("false", 2);
  return is_literal && !continues_term(3) && !(is_number && unit_at(3));
}

bool FormulaParser::at_term() const {
  if (cursor_.at(TokenKind::field) || cursor_.at(TokenKind::number) || cursor_.at("-")) return true;
  if (cursor_.at("this")) return cursor_.at(TokenKind::field, 1);
  if (cursor_.at("(", 1) && (aggregate_named(cursor_.text()) || cursor_.at("concat"))) return true;
  // What follows tells a term from a formula in parentheses, or from an action.
  const bool may_be_either =
      cursor_.at("(") || cursor_.at(TokenKind::string) || (cursor_.at("file") && scope_.in_record_statement);
  const std::size_t after = cursor_.at("(") ? cursor_.past_parenthesis() : 1;
  return may_be_either && !in_bare_test_ && (comparison_at(after) || continues_term(after));
}

std::optional<Literal> FormulaParser::take_literal() {
  if (cursor_.at("true") || cursor_.at("false")) return spec_.source.text(cursor_.take()) == "true";
  if (cursor_.at(TokenKind::number)) return number_value(spec_.source, cursor_.take());
  if (cursor_.at(TokenKind::string)) return string_value(spec_.source, cursor_.take());
  return std::nullopt;
}

NodeId FormulaParser::relation() {
  require_sort(false);
  const Span start = cursor_.peek().span;
  const bool literal_first = cursor_.at(TokenKind::number) || cursor_.at(TokenKind::string);
  if (literal_first && comparison_at(1) && cursor_.at(TokenKind::field, 2) && !continues_term(3)) {
    const Comparison comparison = mirrored(*comparison_at(1));
    Literal literal = *take_literal();
    cursor_.take();
    Test test{TestKind::compare, "", field(), comparison, std::move(literal)};
    return add(
        {.form = Form::test, .span = start, .index = scope_.test(std::move(test), cursor_.since(start))});
  }
  const NodeId left = term();
  const std::optional<Comparison> comparison = comparison_at(0);
  if (!comparison) {
    spec_.source.fail(cursor_.since(start), "this term is a value, and neither true nor false",
                      "compare it with another, as in `… > 0`");
  }
  cursor_.take();
  return add_relation(start, left, *comparison, term());
}

NodeId FormulaParser::add_relation(Span start, NodeId left, Comparison comparison, NodeId right) {
  for (const auto& [own, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (!traits_[own].own_field || (!traits_[own].has_plain_field && !traits_[other].own_field)) continue;
    spec_.source.fail(cursor_.since(start),
                      "this comparison mixes the fields of two events on one side, or has `this` on both",
                      "gather `this` fields and literals on one side and the rest on the other: `.a - this.a "
                      "> 1` is `.a > this.a + 1`");
  }
  scope_.leave_finite(cursor_.since(start), "this compares two terms");
  return add_modality({.form = Form::relation,
                       .span = start,
                       .operands = {left, right},
                       .comparison = comparison,
                       .is_data = true},
                      false);
}

NodeId FormulaParser::same() {
  require_sort(false);
  const Span start = cursor_.take();
  cursor_.take();
  const auto first = static_cast<NodeId>(spec_.nodes.size());
  std::vector<NodeId> equalities;
  do {
    const Span span = cursor_.peek().span;
    const std::uint32_t index = field();
    const NodeId witness = add({.form = Form::field, .span = span, .index = index});
    const NodeId own = add({.form = Form::own_field, .span = span, .index = index});
    equalities.push_back(add_relation(start, witness, Comparison::equal, own));
  } while (cursor_.take(","));
  cursor_.expect(")");
  for (Node& node : std::span(spec_.nodes).subspan(first)) {
    if (node.form != Form::field) node.span = cursor_.since(start);
  }
  return equalities.size() == 1 ? equalities[0] : add({Form::conjunction, start, std::move(equalities)});
}

NodeId FormulaParser::operation(ExpressionKind kind, Span start, std::vector<NodeId> operands) {
  return add({.form = Form::expression, .span = start, .operands = std::move(operands), .operation = kind});
}

NodeId FormulaParser::term() {
  const Span start = cursor_.peek().span;
  NodeId sum = product();
  // After a product, what continues a term is `+`, `-` or a negative number, which is added.
  for (std::size_t length = 1; continues_term(0); ++length) {
    check_depth(depth_ + length);
    const ExpressionKind kind = cursor_.at("-") ? ExpressionKind::subtract : ExpressionKind::add;
    if (!cursor_.at(TokenKind::number)) cursor_.take();
    sum = operation(kind, start, {sum, product()});
  }
  return sum;
}

NodeId FormulaParser::product() {
  const Span start = cursor_.peek().span;
  NodeId result = factor();
  for (std::size_t length = 1; cursor_.at("*") || cursor_.at("/") || cursor_.at("%"); ++length) {
    check_depth(depth_ + length);
    const ExpressionKind kind = cursor_.at("*")   ? ExpressionKind::multiply
                                : cursor_.at("/") ? ExpressionKind::divide
                                                  : ExpressionKind::remainder;
    cursor_.take();
    result = operation(kind, start, {result, factor()});
  }
  return result;
}

NodeId FormulaParser::factor() {
  const Nested nested(*this);
  const Span start = cursor_.peek().span;
  const auto literal = [&](ExpressionKind kind, std::string text) {
    return add({.form = Form::expression, .span = start, .operation = kind, .text = std::move(text)});
  };
  if (cursor_.take("-")) return operation(ExpressionKind::negate, start, {factor()});
  if (cursor_.take("(")) {
    const NodeId inner = term();
    cursor_.expect(")");
    return inner;
  }
  if (cursor_.at(TokenKind::number)) {
    const auto [value, has_unit] = take_number();
    return literal(has_unit ? ExpressionKind::duration : ExpressionKind::number, value.text());
  }
  if (cursor_.at(TokenKind::string))
    return literal(ExpressionKind::string, string_value(spec_.source, cursor_.take()));
  if (cursor_.at("true") || cursor_.at("false"))
    return literal(ExpressionKind::string, std::string(spec_.source.text(cursor_.take())));
  if (cursor_.at(TokenKind::field)) return add({.form = Form::field, .span = start, .index = field()});
  if (cursor_.take("this")) return add({.form = Form::own_field, .span = start, .index = field()});
  if (const std::optional<Aggregate> kind = aggregate_named(cursor_.text()); kind && cursor_.at("(", 1))
    return aggregate(*kind);
  if (!cursor_.at("file") && !cursor_.at("concat")) {
    spec_.source.fail(start,
                      cursor_.at(TokenKind::end)
                          ? "expected a value, found the end of the spec"
                          : fmt::format("expected a value, found `{}`", cursor_.text()),
                      "write a field, a number, a string in double quotes, `true`, `false` or an aggregate "
                      "such as `count(…)`");
  }
  if (!scope_.in_record_statement) {
    spec_.source.fail(start, fmt::format("`{}` stands only in a `field` statement", cursor_.text()),
                      "make a field of it first: `field name = …`");
  }
  return cursor_.take("file") ? literal(ExpressionKind::file, "") : concat();
}

FormulaParser::Quantity FormulaParser::take_number() {
  const Span start = cursor_.peek().span;
  const std::optional<Decimal> unit = unit_at(1);
  if (!unit && cursor_.at(TokenKind::word, 1) && cursor_.is_attached(1)) {
    spec_.source.fail(cursor_.peek(1).span, fmt::format("unknown unit `{}`", cursor_.text(1)),
                      "the units are ns, us, ms, s, min, h and d");
  }
  try {
    const Decimal value = *Decimal::read(spec_.source.text(cursor_.take()));
    if (!unit) return {value, false};
    cursor_.take();
    // It may later be counted in nanoseconds.
    return {value * *unit * Decimal::of(Decimal::billion) / Decimal::of(Decimal::billion), true};
  } catch (const Overflow&) {
    spec_.source.fail(start, "this number is out of range", "write a smaller one");
  }
}

NodeId FormulaParser::concat() {
  const Span start = cursor_.take();
  cursor_.expect("(");
  std::vector<NodeId> parts;
  do {
    parts.push_back(term());
  } while (cursor_.take(","));
  cursor_.expect(")");
  return operation(ExpressionKind::concat, start, std::move(parts));
}

NodeId FormulaParser::aggregate(Aggregate kind) {
  const Span start = cursor_.take();
  const char* name = logic::aggregate_name(kind);
  if (scope_.in_record_statement) {
    spec_.source.fail(start, "a record statement sees one record alone",
                      fmt::format("use `{}` in a rule or a `let`", name));
  }
  const Scoped<bool> enclosed(in_bare_test_, false);
  cursor_.take();
  Node node{.form = Form::aggregate, .span = start, .aggregate = kind};
  if (kind != Aggregate::count) {
    node.operands.push_back(whole(term()));
    check_operands(node);
    cursor_.expect(",");
  }
  node.operands.push_back(equivalence());
  cursor_.expect(")");
  Node& over = spec_.nodes[node.operands.back()];
  const std::optional<ModalityTraits> traits = modality_traits(over.form);
  if (!traits || traits->universal || (traits->outward && traits->reach != logic::Reach::anywhere)) {
    spec_.source.fail(over.span, fmt::format("`{}` is taken over the witnesses of a modality", name),
                      "write `previously`, `once`, `earlier`, `since`, `before` or `anywhere` here, with its "
                      "operand in parentheses");
  }
  if (kind == Aggregate::last &&
      (!traits->has_target() || over.target.carrier.kind == Carrier::Kind::channel)) {
    spec_.source.fail(over.span, "`last` needs a lifeline",
                      "only along one is some witness the latest; use `earlier@x`, or `max`");
  }
  check_bound(over, true);
  over.is_data = true;
  over.aggregate = kind;
  scope_.leave_finite(start, fmt::format("`{}` keeps a value", name));
  const bool leaves_member = !over.target.variable;
  return add_modality(std::move(node), leaves_member);
}

}  // namespace hearsay::spec
