// An operand with `this` is split in three. The conjuncts without `this` make one ordinary formula, which
// marks the candidates. The equalities make a key, under which candidates are filed. At most one other
// comparison is left, for which a summary of the candidates under a key is enough.
//
//   earlier (vote & same(.term) & .for != this.for)     candidates: vote    key: .term    other: .for !=
#include "spec/lower_data.h"
#include "base/distinct.h"

#include <fmt/format.h>

#include <algorithm>

namespace hearsay::spec {

using logic::Aggregate;
using logic::DataFunction;
using logic::Formula;

DataLowering::DataLowering(const Spec& spec, logic::Theory& theory, Meanings& meanings, Evaluation evaluation)
    : spec_(spec), theory_(theory), f_(theory.formulas), meanings_(meanings), evaluation_(evaluation) {
  if (!spec.infinite) return;
  f_.data().per_second = spec.time.per_second;
  parents_.resize(spec.nodes.size());
  for (NodeId id = 0; id < spec.nodes.size(); ++id) {
    for (const NodeId operand : spec.nodes[id].operands) parents_[operand] = id;
  }
  for (const auto* list : {&spec.lets, &spec.paths, &spec.rules, &spec.finals, &spec.assumptions}) {
    for (const Definition& definition : *list) definitions_.emplace(definition.body, &definition);
  }
}

Formula DataLowering::lower(NodeId id) {
  const Node& node = spec_.nodes[id];
  if (node.form == Form::relation) return relation(id);
  if (node.form == Form::aggregate) {
    Draft over = modality(node.operands.back());
    over.data.text = spec_.source.text(node.span);
    over.data.sole_member = over.data.family && !spec_.nodes[node.operands.back()].target.variable;
    if (node.aggregate != Aggregate::count) {
      NodeId comparison = id;
      while (spec_.nodes[comparison].is_term()) comparison = *parents_[comparison];
      over.data.measured = expression(node.operands[0], comparison);
    }
    meanings_.operators[id] = meanings_.operators[node.operands.back()] = finish(std::move(over));
    return logic::falsity;
  }
  if (node.aggregate != Aggregate::none) return logic::falsity;
  meanings_.operators[id] = finish(modality(id));
  if (node.outward) return logic::falsity;
  const Formula found = f_.output(*meanings_.operators[id]);
  const bool on_some_member = node.target.carrier.kind == Carrier::Kind::family && !node.target.variable;
  return (on_some_member ? f_.some_member(node.target.carrier.index, found) : found)
      .negated_if(modality_traits(node.form)->universal);
}

DataLowering::Draft DataLowering::draft(NodeId id, DataFunction::Kind kind) const {
  const Node& node = spec_.nodes[id];
  Draft made{{}, {needed(id)}};
  made.data.kind = kind;
  made.data.outward = node.outward;
  made.data.family = free_family(spec_, id);
  made.data.text = spec_.source.text(node.span);
  made.data.location = spec_.source.locate(node.span);
  while (parents_[id]) id = *parents_[id];
  made.data.owner = definitions_.at(id)->name;
  return made;
}

// In `a -> b & X`, X matters only where `a & b` holds. Only formulas to the left count, which are lowered
// already, and only as far up as the nearest modality, whose operand is judged at other events.
Formula DataLowering::needed(NodeId id) const {
  constexpr std::size_t most_guards = 16;
  if (evaluation_ == Evaluation::everywhere) return logic::truth;
  const Word own_variables = spec_.nodes[id].free_variables;
  std::vector<Formula> guards;
  for (NodeId child = id; parents_[child]; child = *parents_[child]) {
    const Node& parent = spec_.nodes[*parents_[child]];
    const bool is_measured = parent.form == Form::aggregate && child != parent.operands.back();
    if (is_measured || !(parent.is_boolean() || parent.is_term() || parent.form == Form::relation)) break;
    if (parent.category() != Category::connective || parent.form == Form::equivalence) continue;
    for (const NodeId left : parent.operands) {
      const Node& guard = spec_.nodes[left];
      if (left == child || guards.size() == most_guards) break;
      if (guard.has_this || guard.outward || (guard.free_variables & ~own_variables) != 0) continue;
      guards.push_back(meanings_.formulas[left].negated_if(parent.form == Form::disjunction));
    }
  }
  return f_.all_of(guards);
}

// The aggregates that the operator reads become inputs, so that their stages come first.
std::uint32_t DataLowering::finish(Draft draft) {
  const logic::DataOperator& data = draft.data;
  std::vector<std::uint32_t> read;
  if (data.kind == DataFunction::Kind::relation) read = {data.relation.left, data.relation.right};
  for (const logic::Match& key : data.keys) read.push_back(key.witness);
  if (data.other) read.push_back(data.other->witness);
  if (data.threshold) read.push_back(data.threshold->own);
  if (data.aggregate != Aggregate::none && data.aggregate != Aggregate::count) read.push_back(data.measured);
  for (const std::uint32_t expression : read) {
    for (const std::uint32_t aggregate : logic::aggregates_in(theory_.alphabet, expression)) {
      const logic::DataOperator& source = f_.data().operators[aggregate];
      const Formula output = f_.output(aggregate);
      draft.inputs.push_back(source.sole_member ? f_.some_member(*source.family, output) : output);
    }
  }
  return f_.add_operator(std::move(draft.data), std::move(draft.inputs));
}

Formula DataLowering::relation(NodeId id) {
  const Node& node = spec_.nodes[id];
  const std::vector<NodeId>& sides = node.operands;
  Draft made = draft(id, DataFunction::Kind::relation);
  made.data.relation = {expression(sides[0], id), node.comparison, expression(sides[1], id)};
  for (std::size_t side = 0; side < 2; ++side) {
    const Node& total = spec_.nodes[sides[side]];
    const bool only_grows = total.aggregate == Aggregate::count || total.aggregate == Aggregate::distinct;
    if (!only_grows || !total.outward || spec_.nodes[sides[1 - side]].outward) continue;
    // `count(anywhere …) <= 1` is settled as soon as the count is 2, so it waits as a modality does.
    logic::DataOperator counter = f_.data().operators[*meanings_.operators[sides[side]]];
    const auto [left, comparison, right] = made.data.relation;
    counter.threshold = {side == 0 ? left : right, side == 0 ? comparison : mirrored(comparison),
                         side == 0 ? right : left};
    counter.family = made.data.family;
    if (counter.family) break;  // Candidates are counted once an event, and not once a member.
    made = {std::move(counter), f_.inputs(*meanings_.operators[sides[side]])};
  }
  meanings_.operators[id] = finish(std::move(made));
  return node.outward ? logic::falsity : f_.output(*meanings_.operators[id]);
}

DataLowering::Draft DataLowering::modality(NodeId id) {
  const Node& node = spec_.nodes[id];
  const ModalityTraits traits = *modality_traits(node.form);
  Draft made = draft(id, DataFunction::Kind::modality);
  logic::DataOperator& data = made.data;
  data.reach = traits.reach;
  data.reflexive = traits.reflexive;
  data.aggregate = node.aggregate;
  if (traits.has_target()) data.carrier = node.target.carrier;
  if (data.carrier.kind == Carrier::Kind::family) data.family = data.carrier.index;
  if (node.bound) data.bound = bound(*node.bound);
  made.inputs.push_back(logic::truth);
  made.inputs.push_back(traits.infix ? meanings_.formulas[node.operands[0]] : logic::truth);
  split(node.operands.back(), traits.universal, made);
  sort_distinct(data.keys);
  return made;
}

void DataLowering::split(NodeId id, bool negated, Draft& draft) {
  const Node& node = spec_.nodes[id];
  if (!node.has_this) {
    Formula& candidate = draft.inputs[DataFunction::candidate_input];
    candidate = f_.both(candidate, meanings_.formulas[id].negated_if(negated));
  } else if (node.form == Form::relation) {
    add_match(id, negated, draft);
  } else if (node.form == Form::negation) {
    split(node.operands[0], !negated, draft);
  } else if (node.form == (negated ? Form::disjunction : Form::conjunction)) {
    for (const NodeId operand : node.operands) split(operand, negated, draft);
  } else if (node.form == Form::implication && negated) {
    split(node.operands[0], false, draft);
    split(node.operands[1], true, draft);
  } else {
    spec_.source.fail(
        node.span, "comparisons with `this` must be joined by `&`, so that one look-up finds the witnesses",
        negated ? "give each its own modality: `historically (a -> b & c)` is `historically (a -> b) & "
                  "historically (a -> c)`"
                : "give each alternative its own modality: `once (a | b)` is `once a | once b`");
  }
}

void DataLowering::add_match(NodeId id, bool negated, Draft& draft) {
  const Node& node = spec_.nodes[id];
  const bool own_first = spec_.nodes[node.operands[0]].has_this;
  const logic::Match match{expression(node.operands[own_first ? 1 : 0], id),
                           own_first ? mirrored(node.comparison) : node.comparison,
                           expression(node.operands[own_first ? 0 : 1], id), negated};
  logic::DataOperator& data = draft.data;
  const bool is_key = match.comparison == (negated ? Comparison::unequal : Comparison::equal);
  if (data.aggregate != Aggregate::none && (!is_key || negated)) {
    spec_.source.fail(node.span, "in an aggregate, `this` stands only in `==`",
                      "compare the aggregate itself, as in `max(.term, earlier …) <= .term`");
  }
  if (is_key) return data.keys.push_back(match);
  if (data.bound || (data.other && *data.other != match)) {
    spec_.source.fail(
        node.span,
        data.bound ? "beside a time bound, `this` stands only in `==`"
                   : "besides `==`, a modality has at most one comparison with `this`",
        "more would need a search at each event; put it in a modality of its own, or make it an equality");
  }
  data.other = match;
}

logic::Bound DataLowering::bound(const TimeBound& written) {
  logic::Data& data = f_.data();
  const bool in_seconds = written.unit == TimeBound::Unit::seconds;
  std::optional<Location>& need =
      in_seconds && !spec_.time.per_second ? data.needs_dates : data.needs_numbers;
  if (!need && written.unit != TimeBound::Unit::either) need = spec_.source.locate(written.span);
  const Decimal scale = Decimal::of(in_seconds ? spec_.time.per_second.value_or(1) : 1);
  return {written.least * scale, written.most ? std::optional(*written.most * scale) : std::nullopt};
}

bool DataLowering::has_time_field(NodeId term) const {
  const Node& node = spec_.nodes[term];
  if (node.form == Form::field || node.form == Form::own_field)
    return spec_.alphabet.fields[node.index] == spec_.time.field;
  return std::ranges::any_of(
      node.operands, [&](NodeId part) { return spec_.nodes[part].is_term() && has_time_field(part); });
}

std::uint32_t DataLowering::expression(NodeId term, NodeId within) {
  const Node& node = spec_.nodes[term];
  if (node.form == Form::aggregate) return intern({ExpressionKind::aggregate, *meanings_.operators[term]});
  if (node.form != Form::expression) return intern({ExpressionKind::field, node.index});
  Expression lowered{node.operation, 0, node.text};
  if (node.operation == ExpressionKind::duration && spec_.time.per_second && has_time_field(within)) {
    lowered.text = (*Decimal::read(node.text) * Decimal::of(*spec_.time.per_second)).text();
  }
  for (const NodeId operand : node.operands) lowered.operands.push_back(expression(operand, within));
  return intern(std::move(lowered));
}

std::uint32_t DataLowering::intern(Expression expression) {
  const auto [entry, added] = expressions_.try_emplace(expression, expressions_.size());
  if (added) theory_.alphabet.expressions.push_back(std::move(expression));
  return entry->second;
}

}  // namespace hearsay::spec
