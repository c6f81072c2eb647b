#include "log/fields/statement_plan.h"

#include <algorithm>

#include "base/error.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

std::uint32_t made_field(StatementPlan& statements, const std::string& name, const Plan& plan) {
  const auto known = std::ranges::find(statements.made, name, &MadeField::name);
  if (known != statements.made.end()) return known - statements.made.begin();
  MadeField& made = statements.made.emplace_back(MadeField{name, {}, {}});
  for (std::uint32_t slot = 0; slot < plan.slots.size(); ++slot) {
    const Field& field = plan.slots[slot].field;
    if (slot == plan.action_slot && name == "action" && plan.slots[slot].flat != name) {
      made.slots.push_back({slot, 0});
      continue;
    }
    for (std::uint32_t keys = 1; keys <= field.keys.size(); ++keys) {
      if (spells_keys(name, field, 0, keys)) made.slots.push_back({slot, keys});
    }
  }
  return statements.made.size() - 1;
}

PatternPlan plan_pattern(StatementPlan& statements, std::uint32_t index, const Plan& plan) {
  const RecordStatement& statement = statements.records.statements[index];
  PatternPlan pattern{Regex(statement.pattern), 0, index + 1, {}};
  if (!pattern.regex.ok()) {
    throw Error(statement.location,
                "the pattern " + quote(statement.pattern) + " is not valid: " + pattern.regex.error(),
                "patterns use RE2's syntax");
  }
  for (const std::string& name : pattern.regex.names())
    pattern.groups.push_back(made_field(statements, name, plan));
  std::optional<std::uint32_t> slot;
  if (statement.source) slot = statements.slots[*statement.source];
  std::vector<Search>& searches = statements.searches;
  pattern.search = std::ranges::find(searches, slot, &Search::slot) - searches.begin();
  if (pattern.search == searches.size()) searches.emplace_back().slot = slot;
  searches[pattern.search].statements.push_back(index);
  return pattern;
}

bool feeds(const MadeField& made, std::optional<std::uint32_t> slot) {
  return slot && std::ranges::count(made.slots, *slot, &InnerSlot::slot) != 0;
}

void compile_search(StatementPlan& statements, std::uint32_t index) {
  Search& search = statements.searches[index];
  std::vector<std::string> texts;
  texts.reserve(search.statements.size());
  for (const std::uint32_t statement : search.statements)
    texts.push_back(statements.records.statements[statement].pattern);
  search.patterns = PatternSet(texts);
  search.likeness = Likeness(texts);
  statements.reads_whole_text |= !search.slot;
  for (MadeField& made : statements.made) {
    if (feeds(made, search.slot)) made.searches.push_back(index);
  }
}

}  // namespace

StatementPlan::StatementPlan(RecordStatements statements, std::vector<std::uint32_t> field_slots,
                             const Plan& plan)
    : records(std::move(statements)),
      slots(std::move(field_slots)),
      patterns(records.statements.size()),
      assigned(records.statements.size()) {
  using enum RecordStatement::Kind;
  made_field(*this, "action", plan);
  const auto makes_time = [&](std::uint32_t field) { return feeds(made[field], plan.time_slot); };
  for (std::uint32_t index = 0; index < records.statements.size(); ++index) {
    const RecordStatement& statement = records.statements[index];
    if (statement.kind == action_from || statement.kind == field_from) {
      patterns[index] = plan_pattern(*this, index, plan);
      if (std::ranges::any_of(patterns[index]->groups, makes_time)) time_known = index + 1;
    } else if (statement.kind == assign) {
      assigned[index] = made_field(*this, statement.name, plan);
      if (makes_time(assigned[index])) time_known = index + 1;
    }
  }
  for (std::size_t next = patterns.size(); next-- > 1;) {
    std::optional<PatternPlan>& pattern = patterns[next - 1];
    const std::optional<PatternPlan>& following = patterns[next];
    if (pattern && following && pattern->search == following->search) pattern->run_end = following->run_end;
  }
  for (std::uint32_t search = 0; search < searches.size(); ++search) compile_search(*this, search);
  for (const Test& test : records.tests) {
    test_patterns.push_back(test.kind == TestKind::match ? PatternSet({test.text}) : PatternSet());
  }
}

}  // namespace hearsay::log
