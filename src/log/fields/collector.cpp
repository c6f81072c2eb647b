#include "log/fields/collector.h"

#include "log/fields/ids.h"
#include "log/fields/statement_runner.h"

namespace hearsay::log {

struct Collector::Statements {
  explicit Statements(Collector& owner)
      : uses(*owner.plan_.statements),
        runner(owner.plan_, owner.held_, owner.paths_, owner.learns_ ? &uses : nullptr) {}

  PatternUses uses;
  StatementRunner runner;
};

Collector::Collector(const Plan& plan, bool learns)
    : plan_(plan),
      learns_(learns),
      may_hold_(plan.statements != nullptr || plan.first_container != plan.slots.size()),
      columns_(plan, learns),
      held_(plan.slots.size()),
      paths_(plan.nesting) {
  if (plan.statements == nullptr) return;
  statements_ = std::make_unique<Statements>(*this);
  for (const MadeField& made : std::span(plan.statements->made).subspan(StatementPlan::made_action + 1))
    note_field_name(made.name);
}

Collector::~Collector() = default;

void Collector::start(std::uint64_t runs_before) {
  columns_.start();
  held_.clear();
  ignored_.clear();
  ignored_times_.clear();
  if (statements_) statements_->uses.start(runs_before);
}

void Collector::add_object(const Value& object, const Value* own_action) {
  for_each_slot_value(plan_, paths_, object, own_action,
                      [&](std::uint32_t slot, const Value& value) { add(slot, value); });
  name_prefix_.clear();
  if (learns_) note_field_names(object, 0);
}

void Collector::add(std::uint32_t slot, const Value& value) {
  if (is_held(slot)) return held_.add(slot, value);
  columns_.add(slot, value);
}

void Collector::hold(std::uint32_t slot, Value::Kind kind, std::string_view text) {
  held_.add_scalar(slot, kind, held_.keep(text));
}

void Collector::hold_in_place(std::uint32_t slot, std::string_view text) {
  held_.add_scalar(slot, Value::Kind::text, text);
}

bool Collector::add_list_cell(std::uint32_t index, std::string_view cell) {
  if (list_cell_.read(cell)) {
    add(index, list_cell_.value());
    return true;
  }
  // Patterns, and the readers of times, take a text in brackets as it is meant.
  const FieldPlan& slot = plan_.slots[index];
  const bool is_compared = slot.string_scale.ranks != 0 || slot.number_scale.ranks != 0;
  if ((is_compared || (slot.holds_ids && !slot.keeps_spelling)) && looks_like_list(cell))
    columns_.note_oddity(index, Oddity::Kind::unread_list);
  return false;
}

bool Collector::complete_record(std::string_view text, std::uint64_t line) {
  if (!statements_ && held_.used().empty()) return true;
  paths_.clear();
  look_inside_containers();
  if (statements_ && !statements_->runner.run({text, file_, line})) {
    note_ignored();
    held_.clear();
    columns_.drop_oddities();
    return false;
  }
  write_held_values();
  held_.clear();
  return true;
}

// A value that the format has found by itself, as under a flat key with dots, comes first.
void Collector::look_inside_containers() {
  for (std::uint32_t index = plan_.first_container; index < plan_.slots.size(); ++index) {
    const Value* container = held_.value(index);
    if (container == nullptr) continue;
    for (const auto [slot, keys] : plan_.slots[index].inner) {
      if (is_held(slot) ? held_.value(slot) != nullptr : columns_.has_value(slot)) continue;
      if (const Value* found = paths_.find_below(*container, plan_.slots[slot].field, keys))
        add(slot, *found);
    }
  }
}

void Collector::write_held_values() {
  for (const std::uint32_t slot : held_.used()) {
    if (slot > plan_.action_slot || held_.value(slot) == nullptr) continue;
    columns_.add(slot, *held_.value(slot));
    for (const Number reading : held_.readings(slot)) columns_.add_reading(slot, reading);
  }
}

void Collector::note_ignored() {
  if (learns_) ignored_.push_back(count());
  const Value* time = plan_.time_slot ? held_.value(*plan_.time_slot) : nullptr;
  if (!is_present(time) || !time->is_scalar()) return;
  std::string buffer;
  ignored_times_.add(count(), time->kind == Value::Kind::number ? number_id(time->text, buffer) : time->text);
}

void Collector::note_field_name(std::string_view name) {
  const std::size_t known = field_names_.names().size();
  if (known >= most_names || name.size() > longest_name) return;
  if (field_names_.insert(name) == known) new_field_names_.emplace_back(name);
}

void Collector::note_field_names(const Value& object, std::size_t depth) {
  for (const Value& member : Children(object)) {
    if (depth + member.key.size() > longest_name) continue;
    name_prefix_.resize(depth);
    name_prefix_ += member.key;
    note_field_name(name_prefix_);
    // A list's first object stands for all.
    const Value& inner = member.kind == Value::Kind::list && member.descendants != 0 ? (&member)[1] : member;
    if (inner.kind != Value::Kind::object) continue;
    name_prefix_ += '.';
    note_field_names(inner, name_prefix_.size());
  }
}

void Collector::finish(Records& records) {
  columns_.finish(records);
  std::swap(records.ignored_times, ignored_times_);
}

RunNotes Collector::take_notes() {
  RunNotes notes = columns_.take_notes();
  notes.field_names = std::exchange(new_field_names_, {});
  notes.ignored = ignored_;
  if (statements_) notes.patterns = statements_->uses.uses();
  return notes;
}

}  // namespace hearsay::log
