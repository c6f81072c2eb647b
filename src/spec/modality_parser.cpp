// The part of FormulaParser that reads modalities and their bounds, and says where each may stand.
#include <fmt/format.h>

#include <bit>

#include "spec/formula_parser.h"

namespace hearsay::spec {

// The rule that keeps variables finite.
NodeId FormulaParser::add_modality(Node node, bool leaves_member) {
  const NodeId id = add(std::move(node));
  const Node& added = spec_.nodes[id];
  if (added.free_variables == 0) return id;
  const std::string& variable = scope_.variable_name(std::countr_zero(added.free_variables));
  const std::string remedy = fmt::format(
      "to keep monitors finite, a modality in which `{0}` is free has no other free variable and moves only "
      "by "
      "`back({0})`; to follow pairs, declare a family `by` both fields",
      variable);
  const char* noun = added.form == Form::relation ? "comparison" : "modality";
  if (!std::has_single_bit(added.free_variables)) {
    spec_.source.fail(added.span,
                      fmt::format("this {} has two free variables, `{}` and `{}`", noun, variable,
                                  scope_.variable_name(std::bit_width(added.free_variables) - 1)),
                      remedy);
  }
  if (leaves_member) {
    spec_.source.fail(added.span,
                      fmt::format("this modality mentions `{}` but leaves its lifeline", variable), remedy);
  }
  return id;
}

NodeId FormulaParser::path_modality() {
  require_sort(false);
  const bool diamond = cursor_.at("<");
  const Span start = cursor_.take();
  const NodeId moves = path();
  cursor_.expect(diamond ? ">" : "]");
  const NodeId body = prefixed();
  if (const std::optional<NodeId> own = traits_[body].own_field) {
    spec_.source.fail(spec_.nodes[*own].span, "`this` and `same` cannot follow a path",
                      "use `previously`, `once`, `earlier`, `since` or `before`");
  }
  Node node{diamond ? Form::diamond : Form::box, start, {moves, body}};
  check_operands(node);
  return add_modality(std::move(node), traits_[moves].leaves_member);
}

// A word that is not reserved is a modality only where an action could not stand.
std::optional<Form> FormulaParser::modality_word() const {
  for (const ModalityTraits& traits : all_modalities()) {
    if (traits.infix || !cursor_.at(traits.word)) continue;
    const bool ends_condition = in_condition_ && (cursor_.at("to", 1) || cursor_.at("optional", 1) ||
                                                  cursor_.at("retried", 1) || cursor_.at("unicast", 1));
    if (is_reserved(traits.word) || (cursor_.begins_operand(1) && !ends_condition)) return traits.form;
  }
  return std::nullopt;
}

NodeId FormulaParser::modality(Form form, std::vector<NodeId> operands) {
  require_sort(false);
  const ModalityTraits traits = *modality_traits(form);
  const Span keyword = cursor_.take();
  if (!traits.has_target() && cursor_.at("@")) {
    spec_.source.fail(cursor_.peek().span,
                      fmt::format("`{}` looks across all lifelines, so it takes no `@`", traits.word),
                      "on one lifeline, use `earlier@x` or `later@x`");
  }
  const bool targeted = cursor_.take("@");
  Node node{form, keyword, std::move(operands),
            targeted ? lifeline(traits.reach == logic::Reach::step) : Target{}};
  node.bound = bound();
  if (traits.infix) whole(node.operands[0]);
  node.operands.push_back(prefixed());
  check_operands(node);
  check_bound(node, false);
  const bool has_this = spec_.nodes[node.operands.back()].has_this;
  node.is_data = traits.outward || node.bound || has_this;
  if (node.is_data) {
    scope_.leave_finite(keyword, traits.outward ? fmt::format("`{}` looks outward", traits.word)
                                 : node.bound   ? "this has a time bound"
                                                : "this compares values of two events");
  }
  const bool leaves_member = !node.target.variable;
  const NodeId id = add_modality(std::move(node), leaves_member);
  if (traits.has_target() && !targeted) untargeted_.emplace_back(id, keyword);
  return id;
}

void FormulaParser::check_operands(const Node& node) const {
  for (const NodeId operand : node.operands) {
    const Traits& traits = traits_[operand];
    if (traits.outward) whole(*traits.outward, "inside another modality");
    if (!traits.binds_this) continue;
    const bool is_earlier = node.form == Form::previously && spec_.nodes[operand].form == Form::once;
    spec_.source.fail(
        spec_.nodes[*traits.binds_this].span,
        "this modality uses `this` inside another, so it is unclear which event is meant",
        is_earlier
            ? "write `earlier` in place of `previously once`"
            : "name the inner one with `let`; `this` then means the event at which that `let` is judged");
  }
}

void FormulaParser::check_bound(const Node& node, bool aggregated) const {
  if (!node.bound) return;
  const ModalityTraits traits = *modality_traits(node.form);
  if (traits.reach == logic::Reach::concurrent || traits.reach == logic::Reach::anywhere) {
    spec_.source.fail(node.bound->span, fmt::format("`{}` takes no time bound", traits.word),
                      "compare the times themselves, as in `.time >= this.time - 5s`");
  }
  const bool on_lifeline = traits.has_target() && node.target.carrier.kind != Carrier::Kind::channel;
  if (on_lifeline || (!aggregated && node.bound->least.is_zero())) return;
  spec_.source.fail(
      node.bound->span,
      aggregated ? "a bound in an aggregate needs a lifeline" : "a lower limit above 0 needs a lifeline",
      "times are in order only along one; use `earlier@x` or `later@x`");
}

std::optional<TimeBound> FormulaParser::bound() {
  if ((!cursor_.at("within") && !cursor_.at("[")) || !cursor_.at(TokenKind::number, 1)) return std::nullopt;
  TimeBound bound;
  const bool within = cursor_.at("within");
  const Span start = cursor_.take();
  if (!within) {
    bound.least = bound_limit(bound);
    cursor_.expect(",");
  }
  if (within || !cursor_.take("*")) bound.most = bound_limit(bound);
  if (!within) cursor_.expect("]");
  bound.span = cursor_.since(start);
  if (bound.most && *bound.most < bound.least)
    spec_.source.fail(bound.span, "this bound is empty", "put the smaller limit first");
  return bound;
}

Decimal FormulaParser::bound_limit(TimeBound& bound) {
  if (!cursor_.at(TokenKind::number)) cursor_.unexpected("a limit such as 5s, 200ms or 3");
  const Span start = cursor_.peek().span;
  const auto [value, has_unit] = take_number();
  if (value < Decimal())
    spec_.source.fail(start, "a limit cannot be negative", "the modality's word gives the direction");
  if (value.is_zero() && !has_unit) return value;
  const TimeBound::Unit unit = has_unit ? TimeBound::Unit::seconds : TimeBound::Unit::plain;
  if (bound.unit != TimeBound::Unit::either && bound.unit != unit) {
    spec_.source.fail(cursor_.since(start), "only one of this bound's limits has a unit",
                      "give both a unit, or neither");
  }
  bound.unit = unit;
  return value;
}

}  // namespace hearsay::spec
