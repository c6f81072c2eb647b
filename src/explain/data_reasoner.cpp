#include "explain/data_reasoner.h"

#include <algorithm>
#include <bit>

namespace hearsay::explain {

using logic::Aggregate;
using spec::Form;
using spec::Node;
using spec::NodeId;

void DataReasoner::collect(NodeId id, Form form, std::vector<NodeId>& found) const {
  const Node& node = spec_.nodes[id];
  if (node.form == form) return found.push_back(id);
  if (node.form == Form::aggregate || node.category() == spec::Category::modality) return;
  for (const NodeId operand : node.operands) collect(operand, form, found);
}

void DataReasoner::plain_conjuncts(NodeId id, std::vector<NodeId>& found) const {
  const Node& node = spec_.nodes[id];
  if (!node.has_this) return found.push_back(id);
  if (node.form != Form::conjunction) return;
  for (const NodeId operand : node.operands) plain_conjuncts(operand, found);
}

void DataReasoner::add_fields(NodeId id, Form form, EventId at, std::vector<TermValue>& values) const {
  std::vector<NodeId> fields;
  collect(id, form, fields);
  for (const NodeId field : fields) {
    const std::uint32_t index = spec_.nodes[field].index;
    const TermValue value{
        .field = index, .is_own = form == Form::own_field, .text = facts_.readings().text(index, at)};
    if (std::ranges::find(values, value) == values.end()) values.push_back(value);
  }
}

void DataReasoner::show_values(std::vector<TermValue> values, const Scope& scope) {
  if (!values.empty()) tree_.add({.kind = StepKind::values, .terms = std::move(values)}, scope);
}

void DataReasoner::relation(NodeId id, const Scope& scope) {
  const Node& node = spec_.nodes[id];
  const Lifeline* member =
      node.free_variables != 0 ? scope.binding[std::countr_zero(node.free_variables)].get() : nullptr;
  const Reading* own =
      node.outward ? nullptr : facts_.readings().own(facts_.recorder().operator_of(id), scope.at, member);
  std::vector<TermValue> values;
  add_fields(id, Form::field, scope.at, values);
  for (std::size_t side = 0; own != nullptr && side < node.operands.size(); ++side) {
    if (spec_.nodes[node.operands[side]].form != Form::expression) continue;
    if (const std::optional<Decimal>& number = own->numbers[side])
      values.push_back({.node = node.operands[side], .text = number->text()});
  }
  show_values(std::move(values), scope);
  std::vector<NodeId> aggregates;
  collect(id, Form::aggregate, aggregates);
  for (const NodeId term : aggregates) aggregate(term, scope);
}

// One more than are shown, if there are that many.
std::vector<EventId> DataReasoner::contributors(const Node& node, WitnessSearch& search,
                                                const std::optional<Decimal>& total) const {
  const bool is_extreme = node.aggregate == Aggregate::min || node.aggregate == Aggregate::max;
  const bool counts = node.aggregate == Aggregate::count || node.aggregate == Aggregate::distinct;
  std::vector<EventId> events;
  std::vector<decltype(Reading::value)> seen;
  search.for_each_witness([&](EventId event, const Reading& reading) {
    const auto* number = std::get_if<Decimal>(&reading.value);
    if (reading.value.index() == 0 || (is_extreme && *number != total) ||
        (node.aggregate == Aggregate::distinct && std::ranges::count(seen, reading.value) != 0))
      return true;
    events.push_back(event);
    seen.push_back(reading.value);
    return !is_extreme && node.aggregate != Aggregate::last && events.size() <= most_alike &&
           !(counts && total == Decimal::of(events.size()));
  });
  return events;
}

void DataReasoner::aggregate(NodeId id, const Scope& scope) {
  const Node& node = spec_.nodes[id];
  const NodeId over = node.operands.back();
  const Readings& readings = facts_.readings();
  const auto show_total = [&](const std::optional<std::string>& text) {
    const bool so_far = node.outward && !facts_.is_complete();
    return tree_.add({.kind = so_far ? StepKind::aggregate_so_far : StepKind::aggregate,
                      .terms = {{.node = id, .text = text}}},
                     scope);
  };
  const auto text_of = [](const std::optional<Decimal>& number) {
    return number ? std::optional(number->text()) : std::nullopt;
  };
  const std::vector<const Tie*> ties = searched_ties(facts_, spec_.nodes[over], scope.at, scope.binding);
  if (ties.empty()) {
    const Scope inner = show_total(text_of(readings.total(facts_.recorder().operator_of(over), nullptr)));
    tree_.add({.kind = StepKind::off, .carrier = spec_.nodes[over].target.carrier}, inner);
    return;
  }
  WitnessSearch search(facts_, over, scope.at, ties[0], scope.binding);
  if (ties.size() > 1 || search.own() == nullptr) return;
  const std::optional<Decimal> total = readings.total(search.data(), search.own());
  const std::vector<EventId> events = contributors(node, search, total);
  const bool is_searched = !search.is_cut_short() && facts_.has_whole_execution();
  const bool is_chosen = node.aggregate == Aggregate::min || node.aggregate == Aggregate::max ||
                         node.aggregate == Aggregate::last;
  const Node& measured = spec_.nodes[node.operands[0]];
  std::optional<std::string> text = text_of(total);
  // The field's own spelling reads better than a date's seconds, and is all that `last` has of an id.
  if (is_chosen && !events.empty() && measured.form == Form::field)
    text = readings.text(measured.index, events[0]);
  if (node.aggregate == Aggregate::last && !text && !(events.empty() && is_searched))
    return tree_.give_up(scope);

  const Scope inner = show_total(text);
  const Subject subject{over, ties[0], inner};
  tree_.first_few(events, inner, [&](EventId event) {
    Step counted = step(StepKind::counted, subject, event);
    std::vector<TermValue> values;
    if (node.aggregate != Aggregate::count && !(is_chosen && measured.form == Form::field))
      add_fields(node.operands[0], Form::field, event, values);
    show_values(std::move(values), tree_.add(std::move(counted), inner));
  });
  const bool counts = node.aggregate == Aggregate::count || node.aggregate == Aggregate::distinct;
  const bool lacks_some =
      counts ? total > Decimal::of(events.size()) : (is_chosen ? total && events.empty() : !is_searched);
  if (lacks_some && events.size() <= most_alike) return tree_.give_up(inner);
  if (!events.empty() || facts_.recorder().data().operators[search.data()].reach == logic::Reach::step)
    return;
  if (const std::optional<Miss> miss = search.nearest_miss()) show_miss(subject, *miss);
}

Step DataReasoner::step(StepKind kind, const Subject& subject, EventId cited) const {
  const Node& node = spec_.nodes[subject.id];
  return {.kind = kind,
          .node = node.operands.back(),
          .value = !spec::modality_traits(node.form)->universal,
          .carrier = node.target.carrier,
          .lifeline = subject.tie != nullptr ? subject.tie->lifeline : nullptr,
          .cited = cited != no_event ? std::optional(facts_.cite(cited)) : std::nullopt,
          .modality = subject.id};
}

std::vector<TermValue> DataReasoner::compared_values(const Subject& subject, EventId other,
                                                     bool only_unequal) const {
  std::vector<NodeId> relations;
  collect(spec_.nodes[subject.id].operands.back(), Form::relation, relations);
  std::vector<TermValue> values;
  for (const NodeId relation : relations) {
    if (!spec_.nodes[relation].has_this) continue;
    std::vector<TermValue> sides;
    if (other != no_event) add_fields(relation, Form::field, other, sides);
    add_fields(relation, Form::own_field, subject.scope.at, sides);
    const bool is_met = spec_.nodes[relation].comparison == Comparison::equal && sides.size() == 2 &&
                        sides[0].text && sides[0].text == sides[1].text;
    if (only_unequal && is_met) continue;
    std::ranges::copy_if(sides, std::back_inserter(values),
                         [&](const TermValue& side) { return std::ranges::count(values, side) == 0; });
  }
  return values;
}

void DataReasoner::show_witness(const Subject& subject, EventId witness) {
  const Scope there = tree_.add(step(StepKind::witness, subject, witness), subject.scope);
  show_values(compared_values(subject, witness, false), there);
  std::vector<NodeId> conjuncts;
  plain_conjuncts(spec_.nodes[subject.id].operands.back(), conjuncts);
  // Tests of the action and of fields need no reasons.
  const std::function<bool(NodeId)> has_reasons = [&](NodeId id) {
    const Node& node = spec_.nodes[id];
    return node.category() == spec::Category::connective ? std::ranges::any_of(node.operands, has_reasons)
                                                         : node.form != Form::test;
  };
  for (const NodeId conjunct : conjuncts) {
    if (has_reasons(conjunct)) part_(conjunct, there);
  }
}

void DataReasoner::show_miss(const Subject& subject, const Miss& miss) {
  Step missed = step(StepKind::miss, subject, miss.event);
  missed.fault = miss.fault;
  missed.excess = miss.excess;
  const Scope there = tree_.add(std::move(missed), subject.scope);
  std::vector<TermValue> values =
      compared_values(subject, miss.event, miss.fault == Fault::key || miss.fault == Fault::comparison);
  if (miss.fault == Fault::too_far || miss.fault == Fault::too_near) {
    const std::uint32_t time = *facts_.recorder().alphabet().time_field;
    values = {{.field = time, .text = facts_.readings().text(time, miss.event)},
              {.field = time, .is_own = true, .text = facts_.readings().text(time, subject.scope.at)}};
  }
  show_values(std::move(values), there);
}

void DataReasoner::show_end(const Subject& subject) {
  if (subject.tie != nullptr && subject.tie->lifeline->has_ended && spec_.nodes[subject.id].outward)
    tree_.add(step(StepKind::ended, subject, subject.tie->lifeline->last), subject.scope);
}

void DataReasoner::show_steps_away(const Subject& subject, WitnessSearch& search, bool is_certain) {
  const Node& node = spec_.nodes[subject.id];
  const Scope& scope = subject.scope;
  std::vector<NodeId> conjuncts;
  plain_conjuncts(node.operands.back(), conjuncts);
  tree_.first_few(search.steps_away(), scope, [&](EventId event) {
    if (search.is_candidate(event)) {
      if (const std::optional<Miss> miss = search.judge(event)) show_miss(subject, *miss);
      return;
    }
    const Scope there =
        tree_.add(step(node.outward ? StepKind::next : StepKind::previous, subject, event), scope);
    const auto failed = std::ranges::find_if(
        conjuncts, [&](NodeId conjunct) { return facts_.value(conjunct, event, scope.binding) == false; });
    if (failed != conjuncts.end()) part_(*failed, there);
  });
  if (!search.steps_away().empty()) return;
  if (node.outward) {
    if (search.is_cut_short()) return tree_.give_up(scope);
    const bool is_over = search.is_lifeline_over() || (is_certain && subject.tie == nullptr);
    tree_.add(step(is_over ? StepKind::no_witness : StepKind::no_witness_so_far, subject), scope);
    return show_end(subject);
  }
  const std::vector<const Tie*> ties = facts_.ties(node.target, scope.at, scope.binding);
  if (subject.tie != nullptr ? subject.tie->previous != no_event : !ties.empty()) return tree_.give_up(scope);
  tree_.add(step(subject.tie != nullptr ? StepKind::first : StepKind::off, subject), scope);
}

void DataReasoner::show_absence(const Subject& subject, WitnessSearch& search, bool is_certain) {
  const Node& node = spec_.nodes[subject.id];
  const spec::ModalityTraits traits = *spec::modality_traits(node.form);
  const Scope& scope = subject.scope;
  if (traits.reach == logic::Reach::step) return show_steps_away(subject, search, is_certain);
  const Found interruption = search.interruption();
  // A false `until` may still fail at an event that has not been read, and find its right side after that.
  if (node.form == Form::until && !interruption.is_event()) is_certain &= search.is_lifeline_over();
  const bool looks_back = !traits.has_target() && traits.reach != logic::Reach::causal;
  if (!interruption.is_known()) return tree_.give_up(interruption.kind, scope);
  if (!is_certain && (search.is_cut_short() || (looks_back && !facts_.has_whole_execution())))
    return tree_.give_up(scope);

  Scope inner = scope;
  if (interruption.is_event()) {
    part_(node.operands[0], tree_.add(step(StepKind::interrupted, subject, interruption.event), scope));
  } else {
    const bool is_over = is_certain || search.is_lifeline_over();
    inner = tree_.add(step(is_over ? StepKind::no_witness : StepKind::no_witness_so_far, subject), scope);
  }
  const std::optional<Miss> miss = traits.universal ? std::nullopt : search.nearest_miss();
  if (!interruption.is_event()) {
    if (!miss) show_values(compared_values(subject, no_event, false), inner);
    show_end(subject);
  }
  if (miss) show_miss(subject, *miss);
}

void DataReasoner::modality(NodeId id, std::optional<bool> held, const Scope& scope) {
  const Node& node = spec_.nodes[id];
  const bool universal = spec::modality_traits(node.form)->universal;
  const std::vector<const Tie*> ties = searched_ties(facts_, node, scope.at, scope.binding);
  if (ties.empty()) {
    tree_.add({.kind = StepKind::off, .carrier = node.target.carrier}, scope);
    return;
  }
  if (held == !universal) {
    for (const Tie* tie : ties) {
      if (const auto witness = WitnessSearch(facts_, id, scope.at, tie, scope.binding).witness())
        return show_witness({id, tie, scope}, *witness);
    }
    return tree_.give_up(scope);
  }
  tree_.first_few(ties, scope, [&](const Tie* tie) {
    WitnessSearch search(facts_, id, scope.at, tie, scope.binding);
    // On a pipe, a witness may come after its deadline was taken as missed.
    if (const auto witness = node.outward ? search.witness() : std::nullopt)
      return show_witness({id, tie, scope}, *witness);
    show_absence({id, tie, scope}, search, held.has_value());
  });
}

}  // namespace hearsay::explain
