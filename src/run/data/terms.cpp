#include "run/data/terms.h"

#include <fmt/format.h>

#include <algorithm>

#include "log/fields/terms.h"
#include "log/fields/value.h"

namespace hearsay::run::data {
namespace {

std::optional<Decimal> literal_number(const Expression& expression) try {
  log::TimeReader dates;
  return log::term_number(expression.text, dates);
} catch (const log::BadRecord&) {
  return std::nullopt;
} catch (const Overflow&) {
  return std::nullopt;
}

/// Whether the two have a digest in common.
bool intersect(Digests& a, const Digests& b) {
  if (a.size() > 1) std::ranges::sort(a);
  return std::ranges::any_of(b, [&](Digest digest) { return std::ranges::binary_search(a, digest); });
}

}  // namespace

Terms::Terms(const cascade::Cascade& cascade, const Limits& limits, FieldValues& fields, std::uint64_t seed)
    : cascade_(cascade),
      limits_(limits),
      fields_(fields),
      seed_(seed),
      read_as_number_(cascade.data.operators.size()),
      values_(cascade.data.operators.size()),
      members_(cascade.alphabet.families.size()) {
  for (const Expression& expression : cascade.alphabet.expressions) {
    computed_.push_back(logic::is_computed(cascade.alphabet, cascade.data, literals_.size()));
    literals_.push_back(literal_number(expression));
  }
  note_numeric_uses();
}

// `last(.owner, …) == .owner` must not warn that an owner is no number.
void Terms::note_numeric_uses() {
  const auto note = [&](std::uint32_t expression) {
    for (const std::uint32_t aggregate : logic::aggregates_in(cascade_.alphabet, expression))
      read_as_number_[aggregate] = true;
  };
  const auto note_comparison = [&](std::uint32_t left, Comparison comparison, std::uint32_t right) {
    if (!is_numeric(left, comparison, right)) return;
    note(left);
    note(right);
  };
  for (std::size_t index = cascade_.data.operators.size(); index-- > 0;) {
    const logic::DataOperator& data = cascade_.data.operators[index];
    if (data.kind == logic::DataFunction::Kind::relation)
      note_comparison(data.relation.left, data.relation.comparison, data.relation.right);
    for (const logic::Match& key : data.keys) note_comparison(key.witness, key.comparison, key.own);
    if (data.other) note_comparison(data.other->witness, data.other->comparison, data.other->own);
    if (data.threshold) note(data.threshold->own);
    if (data.aggregate == logic::Aggregate::none || data.aggregate == logic::Aggregate::count) continue;
    const bool as_id = data.aggregate == logic::Aggregate::distinct ||
                       (data.aggregate == logic::Aggregate::last && !read_as_number_[index]);
    if (!as_id || computed_[data.measured]) note(data.measured);
  }
}

void Terms::start(const order::Batch& batch) {
  fields_.start(batch);
  has_members_.assign(members_.size(), false);
}

const EventIndex& Terms::members(std::uint32_t family) {
  if (!has_members_[family]) members_[family].build(batch().families[family].members, batch().count);
  has_members_[family] = true;
  return members_[family];
}

AggregateValue Terms::empty_value(std::uint32_t aggregate) const {
  using enum logic::Aggregate;
  const logic::Aggregate kind = cascade_.data.operators[aggregate].aggregate;
  return kind == count || kind == sum || kind == distinct ? AggregateValue{Decimal()} : AggregateValue{};
}

AggregateValue Terms::aggregate_value(std::uint32_t aggregate, At at) {
  const logic::DataOperator& data = cascade_.data.operators[aggregate];
  if (!data.sole_member) return values_[aggregate][data.family ? at.lane : at.event];
  const EventIndex& links = members(*data.family);
  const std::uint32_t count = links.end(at.event) - links.begin(at.event);
  if (count <= 1) return count == 0 ? empty_value(aggregate) : values_[aggregate][links.begin(at.event)];
  const std::string& family = cascade_.alphabet.families[*data.family].name;
  throw Error(fields_.locate(at.event),
              fmt::format("this event lies on {} members of `{}`, so `{}` in `{}` has no one value", count,
                          family, data.text, data.owner),
              fmt::format("say which you mean: `all x in {}: …`, with `@x` in the aggregate", family));
}

std::optional<Decimal> Terms::number(std::uint32_t expression, At at) {
  const Expression& top = cascade_.alphabet.expressions[expression];
  last_event_ = at.event;
  if (top.kind == ExpressionKind::field) return fields_.number(top.index, at.event);
  if (top.kind == ExpressionKind::aggregate) return aggregate_value(top.index, at).number;
  if (top.operands.empty()) return literals_[expression];
  const std::optional<Decimal> left = number(top.operands[0], at);
  if (top.kind == ExpressionKind::negate) return left ? std::optional(-*left) : std::nullopt;
  const std::optional<Decimal> right = number(top.operands[1], at);
  return left && right ? log::calculate(top.kind, *left, *right) : std::nullopt;
}

std::vector<Decimal> Terms::listed_numbers(std::uint32_t expression, At at) {
  const Expression& top = cascade_.alphabet.expressions[expression];
  last_event_ = at.event;
  return top.kind == ExpressionKind::field ? fields_.listed_numbers(top.index, at.event)
                                           : std::vector<Decimal>();
}

void Terms::digests(std::uint32_t expression, At at, bool numeric, bool single, Digests& out) {
  out.clear();
  const Expression& top = cascade_.alphabet.expressions[expression];
  if (numeric) {
    if (!single) {
      for (const Decimal element : listed_numbers(expression, at)) out.push_back(Digest::of_number(element));
      if (!out.empty()) return;
    }
    if (const std::optional<Decimal> value = number(expression, at)) out.push_back(Digest::of_number(*value));
  } else if (top.kind == ExpressionKind::field) {
    const std::span<const log::Id> ids = fields_.ids(top.index, at.event);
    if (single && ids.size() > 1) return fields_.warn_of_list(top.index, at.event);
    for (const log::Id& id : ids) out.push_back(fields_.digest(top.index, id, seed_));
  } else if (top.kind == ExpressionKind::aggregate) {
    if (const std::optional<Digest> id = aggregate_value(top.index, at).id) out.push_back(*id);
  } else {
    out.push_back(Digest::of_text(top.text, seed_));
  }
}

bool Terms::holds(const Relation& relation, At at) {
  if (is_order(relation.comparison)) {
    const std::optional<Decimal> left = number(relation.left, at);
    const std::optional<Decimal> right = number(relation.right, at);
    return left && right && log::compares(*left, relation.comparison, *right);
  }
  const bool numeric = is_numeric(relation.left, relation.comparison, relation.right);
  Digests left;
  Digests right;
  digests(relation.left, at, numeric, false, left);
  digests(relation.right, at, numeric, false, right);
  return !left.empty() && !right.empty() &&
         intersect(left, right) == (relation.comparison == Comparison::equal);
}

}  // namespace hearsay::run::data
