#include "log/fields/description.h"

#include <algorithm>

#include "log/fields/statement_runner.h"

namespace hearsay::log {
namespace {

void set_field_text(FieldTexts& texts, const std::string& name, const Value& value) {
  std::erase_if(
      texts, [&](const auto& field) { return field.first == name || field.first.starts_with(name + "."); });
  append_field_texts(value, name, texts);
}

// Notes in `texts`, if given, the fields that are made.
HeldRecord read_again(const Plan& plan, const DescribedRecord& record, PathFinder& paths, FieldTexts* texts) {
  HeldRecord held(plan.slots.size());
  try {
    for_each_slot_value(plan, paths, record.object, record.own_action,
                        [&](std::uint32_t slot, const Value& value) { held.add(slot, value); });
    if (plan.statements == nullptr) return held;
    StatementRunner runner(plan, held, paths, nullptr);
    if (texts != nullptr) {
      runner.on_made = [&](const std::string& name, const Value& value) {
        set_field_text(*texts, name, value);
      };
    }
    runner.run({record.text, record.file});
  } catch (const BadRecord&) {
    // A format may describe a record in other shapes than it fed it in. A report then shows what is known.
    return held;
  }
  return held;
}

std::optional<std::string> scalar_as_action(const Value* value) {
  if (value == nullptr || value->kind == Value::Kind::null || !value->is_scalar()) return std::nullopt;
  return std::string(value->text);
}

}  // namespace

std::optional<std::string> describe_action(const Plan& plan, const DescribedRecord& record) {
  PathFinder paths(plan.nesting);
  if (plan.statements != nullptr)
    return scalar_as_action(read_again(plan, record, paths, nullptr).value(plan.action_slot));
  const FieldPlan& slot = plan.slots[plan.action_slot];
  return scalar_as_action(record.own_action != nullptr ? record.own_action
                                                       : paths.find(record.object, slot.field, slot.flat));
}

FieldTexts describe_fields(const Plan& plan, const DescribedRecord& record) {
  FieldTexts texts = field_texts(record.object);
  if (plan.statements == nullptr && plan.first_container == plan.slots.size()) return texts;
  PathFinder paths(plan.nesting);
  const HeldRecord held = read_again(plan, record, paths, &texts);
  for (std::uint32_t slot = 0; slot < plan.fields; ++slot) {
    const std::string& name = plan.slots[slot].flat;
    const Value* value = held.value(slot);
    if (value == nullptr || value->kind == Value::Kind::object) continue;
    if (std::ranges::count(texts, name, &FieldTexts::value_type::first) == 0)
      append_field_texts(*value, name, texts);
  }
  return texts;
}

}  // namespace hearsay::log
