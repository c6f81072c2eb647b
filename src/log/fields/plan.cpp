#include "log/fields/plan.h"

#include <algorithm>
#include <cmath>

#include "base/distinct.h"
#include "log/fields/statement_plan.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

/// What a slot's tests name.
struct Texts {
  std::vector<std::string> strings;
  std::vector<std::string> patterns;
};

void note_test(const Test& test, FieldPlan& slot, Texts& texts) {
  auto& [strings, patterns] = texts;
  slot.tests_text |= test.kind != TestKind::has;
  if (test.kind == TestKind::action) {
    strings.push_back(test.text);
  } else if (test.kind == TestKind::truth) {
    slot.tests_booleans = true;
    slot.numbers.push_back(1);
  } else if (test.kind == TestKind::match) {
    patterns.push_back(test.text);
  } else if (test.kind == TestKind::compare) {
    slot.tests_booleans |= std::holds_alternative<bool>(test.literal);
    slot.compares_numbers |= std::holds_alternative<Number>(test.literal);
    if (const auto* number = std::get_if<Number>(&test.literal)) slot.numbers.push_back(*number);
    if (const auto* text = std::get_if<std::string>(&test.literal)) {
      strings.push_back(*text);
      slot.orders_strings |= test.comparison != Comparison::equal && test.comparison != Comparison::unequal;
    }
  }
}

void tabulate_ranks(FieldPlan& slot) {
  constexpr std::int64_t most_small = 4096;
  std::vector<std::int64_t>& starts = slot.rank_starts;
  for (const Number number : slot.numbers) {
    constexpr Number far = 4e18L;  // Beyond every integer of 18 digits.
    const Number near = std::clamp(number, -far, far);
    starts.push_back(static_cast<std::int64_t>(std::ceil(near)));
    starts.push_back(static_cast<std::int64_t>(std::floor(near)) + 1);
  }
  std::ranges::sort(starts);
  if (starts.size() <= 4 || starts.size() > UINT16_MAX) return;
  for (std::int64_t small = 0; small < most_small; ++small) {
    slot.small_ranks.push_back(std::ranges::upper_bound(starts, small) - starts.begin());
  }
}

void allot_marks(FieldPlan& slot, Texts& texts, std::uint32_t& marks) {
  auto& [strings, patterns] = texts;
  const auto take = [&](std::size_t count) { return std::exchange(marks, marks + count); };
  const auto scale = [&](std::size_t literals) {
    const std::uint32_t ranks = literals == 0 ? 0 : 2 * literals + 1;
    return Scale{take(ranks), ranks};
  };
  sort_distinct(slot.numbers);
  sort_distinct(strings);
  for (const std::string& text : strings) slot.strings.insert(text);
  tabulate_ranks(slot);
  slot.patterns = PatternSet(patterns);
  slot.marks = take(FieldPlan::own_marks);
  slot.number_scale = scale(slot.numbers.size());
  slot.string_scale = scale(strings.size());
  slot.first_pattern_mark = take(slot.patterns.size());
}

std::uint32_t word(std::uint32_t mark, Part part = own_part) { return mark * parts + part; }

void add_ranks(Derivation& derivation, Scale scale, std::uint32_t rank, Comparison comparison) {
  using enum Comparison;
  const std::uint32_t mark = scale.first + rank;
  if (comparison == less || comparison == less_equal || comparison == unequal)
    derivation.push_back(word(mark, lower_part));
  if (comparison == equal || comparison == less_equal || comparison == greater_equal)
    derivation.push_back(word(mark));
  if (comparison == greater || comparison == greater_equal || comparison == unequal)
    derivation.push_back(word(mark, higher_part));
}

void add_comparison(Derivation& derivation, const FieldPlan& slot, Comparison comparison,
                    const Literal& literal) {
  if (const auto* number = std::get_if<Number>(&literal)) {
    const auto index = std::ranges::lower_bound(slot.numbers, *number) - slot.numbers.begin();
    add_ranks(derivation, slot.number_scale, 2 * index + 1, comparison);
  } else if (const auto* text = std::get_if<std::string>(&literal)) {
    add_ranks(derivation, slot.string_scale, 2 * slot.strings.find(*text) + 1, comparison);
  } else {
    for (const std::uint32_t first : {FieldPlan::is_false, FieldPlan::reads_false}) {
      add_ranks(derivation, {slot.marks + first, 2}, std::get<bool>(literal) ? 1 : 0, comparison);
    }
  }
}

// `patterns` counts the slot's pattern tests so far.
Derivation derive(const Test& test, const FieldPlan& slot, std::uint32_t& patterns) {
  Derivation derivation;
  switch (test.kind) {
    case TestKind::action: add_comparison(derivation, slot, Comparison::equal, test.text); break;
    case TestKind::compare: add_comparison(derivation, slot, test.comparison, test.literal); break;
    case TestKind::truth:
      add_comparison(derivation, slot, Comparison::equal, true);
      add_comparison(derivation, slot, Comparison::equal, Number{1});
      break;
    case TestKind::has:
      derivation = {word(slot.marks + FieldPlan::is_false), word(slot.marks + FieldPlan::is_true),
                    word(slot.marks + FieldPlan::filled)};
      break;
    case TestKind::match: derivation = {word(slot.first_pattern_mark + patterns++)}; break;
  }
  return derivation;
}

FieldPlan& add_slot(Plan& plan, FieldPlan::Role role, const Field& field) {
  FieldPlan& slot = plan.slots.emplace_back();
  slot.role = role;
  slot.field = field;
  slot.flat = field.flat();
  return slot;
}

// The slot of this role and field, which is added if it is new.
std::uint32_t slot_for(Plan& plan, FieldPlan::Role role, const Field& field) {
  const auto known = std::ranges::find_if(
      plan.slots, [&](const FieldPlan& slot) { return slot.role == role && slot.field == field; });
  if (known != plan.slots.end()) return known - plan.slots.begin();
  add_slot(plan, role, field);
  return plan.slots.size() - 1;
}

void plan_statements(Plan& plan, const RecordStatements& records) {
  std::vector<std::uint32_t> slots;
  slots.reserve(records.fields.size());
  for (const Field& field : records.fields) {
    slots.push_back(field == field_named("action") ? plan.action_slot
                                                   : slot_for(plan, FieldPlan::Role::field, field));
  }
  for (const Test& test : records.tests) {
    if (test.kind == TestKind::compare && std::holds_alternative<Number>(test.literal))
      plan.slots[slots[test.field]].compares_numbers = true;
  }
  for (const Expression& term : records.expressions) {
    if (term.kind != ExpressionKind::field) continue;
    FieldPlan& slot = plan.slots[slots[term.index]];
    slot.feeds_terms = slot.role == FieldPlan::Role::field && !slot.names_ids;
  }
  for (FieldPlan& slot : plan.slots) slot.is_held = true;
  plan.statements = std::make_shared<StatementPlan>(records, std::move(slots), plan);
}

void add_containers(Plan& plan) {
  plan.first_container = plan.slots.size();
  for (std::uint32_t index = 0; index < plan.first_container; ++index) {
    const Field field = plan.slots[index].field;
    const std::size_t most = field.positions.empty() ? field.keys.size() - 1 : field.positions[0].key + 1;
    Field front;
    for (std::uint32_t keys = 1; keys <= most; ++keys) {
      front.keys.push_back(field.keys[keys - 1]);
      FieldPlan& container = plan.slots[slot_for(plan, FieldPlan::Role::container, front)];
      container.is_held = true;
      container.inner.push_back({index, keys});
    }
  }
}

bool spells_path(std::span<const std::string_view> names, const Field& field) {
  std::size_t first = 0;
  for (const std::string_view name : names) {
    std::size_t last = first + 1;
    while (last <= field.keys.size() && !spells_keys(name, field, first, last)) ++last;
    first = last;
  }
  return first == field.keys.size();
}

}  // namespace

Plan::Plan(const Alphabet& alphabet, const std::string& action_field,
           const std::vector<std::string>& sort_fields, const Limits& limits, TimeOptions time_options)
    : fields(alphabet.fields.size()),
      time_slot(alphabet.time_field),
      nesting(limits.nesting),
      times(std::move(time_options)) {
  for (std::uint32_t field = 0; field < fields; ++field) {
    FieldPlan& slot = add_slot(*this, FieldPlan::Role::field, alphabet.fields[field]);
    slot.names_ids = alphabet.holds_ids(field);
    slot.holds_ids = slot.names_ids || alphabet.holds_values(field);
    slot.feeds_terms = slot.holds_ids && !slot.names_ids;
    slot.keeps_spelling = field == time_slot && !slot.names_ids;
  }
  for (const std::string& name : sort_fields) {
    FieldPlan& slot = add_slot(*this, FieldPlan::Role::sort_key, field_named(name));
    slot.holds_ids = slot.keeps_spelling = true;
  }
  action_slot = slots.size();
  add_slot(*this, FieldPlan::Role::action, field_named(action_field.empty() ? "action" : action_field));

  const auto slot_of = [&](const Test& test) {
    return test.kind == TestKind::action ? action_slot : test.field;
  };
  std::vector<Texts> texts(slots.size());
  for (const Test& test : alphabet.tests) note_test(test, slots[slot_of(test)], texts[slot_of(test)]);
  for (std::size_t slot = 0; slot < slots.size(); ++slot) allot_marks(slots[slot], texts[slot], marks);
  std::vector<std::uint32_t> patterns(slots.size());
  for (const Test& test : alphabet.tests) {
    tests.push_back(derive(test, slots[slot_of(test)], patterns[slot_of(test)]));
  }

  if (!alphabet.records.statements.empty()) plan_statements(*this, alphabet.records);
  add_containers(*this);
  for (const FieldPlan& slot : slots) names.insert(slot.flat);
}

std::vector<std::uint32_t> Plan::slots_named(std::string_view name) const {
  std::vector<std::uint32_t> named;
  for (std::uint32_t slot = 0; slot < slots.size(); ++slot) {
    if (slots[slot].flat == name) named.push_back(slot);
  }
  return named;
}

std::vector<std::uint32_t> Plan::slots_at(std::span<const std::string_view> keys) const {
  if (keys.size() == 1) return slots_named(keys[0]);
  std::vector<std::uint32_t> reached;
  for (std::uint32_t slot = 0; slot < slots.size(); ++slot) {
    const Field& field = slots[slot].field;
    if (field.positions.empty() && spells_path(keys, field)) reached.push_back(slot);
  }
  return reached;
}

}  // namespace hearsay::log
