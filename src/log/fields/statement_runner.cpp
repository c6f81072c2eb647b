#include "log/fields/statement_runner.h"

#include <algorithm>

#include "log/fields/ids.h"
#include "log/fields/value_tests.h"

namespace hearsay::log {

StatementRunner::StatementRunner(const Plan& plan, HeldRecord& record, PathFinder& paths, PatternUses* uses)
    : plan_(plan),
      statements_(*plan.statements),
      held_(record),
      paths_(paths),
      uses_(uses),
      terms_(statements_.records, plan.times),
      term_fields_([this](std::uint32_t field) { return spellings(field); }),
      candidates_(statements_.searches.size()) {}

[[gnu::flatten]] bool StatementRunner::run(const RecordText& record) {
  record_ = record;
  if (record_.text.ends_with('\r')) record_.text.remove_suffix(1);
  is_matched_ = has_made_action_ = is_ignored_ = false;
  for (Candidates& known : candidates_) known.is_known = false;
  const std::vector<RecordStatement>& all = statements_.records.statements;
  for (std::uint32_t index = 0, end = all.size(); index < (is_ignored_ ? statements_.time_known : end);) {
    if (const std::optional<PatternPlan>& pattern = statements_.patterns[index]) {
      index = run_pattern(index, *pattern);
      continue;
    }
    const RecordStatement& statement = all[index];
    if (statement.kind == RecordStatement::Kind::ignore_others) {
      is_ignored_ |= !is_matched_;
    } else if (statement.kind == RecordStatement::Kind::ignore) {
      is_ignored_ |= holds(statement.condition);
    } else if (holds(statement.condition)) {
      assign(index);
    }
    ++index;
  }
  return !is_ignored_;
}

template <class Holds>
bool StatementRunner::some_text(const Search& search, Holds&& holds) const {
  if (!search.slot) return holds(record_.text);
  const Value* value = held_.value(*search.slot);
  return value != nullptr && some_scalar(*value, [&](const Value& scalar) { return holds(scalar.text); });
}

const std::vector<int>& StatementRunner::candidates(std::uint32_t search) {
  auto& [is_known, statements] = candidates_[search];
  if (std::exchange(is_known, true)) return statements;
  const Search& plan = statements_.searches[search];
  statements.clear();
  some_text(plan, [&, &all = statements](std::string_view text) {
    if (uses_ != nullptr) uses_->note_text(search, text, record_.line);
    plan.patterns.candidates(text, found_);
    for (const int pattern : found_) all.push_back(static_cast<int>(plan.statements[pattern]));
    return false;
  });
  if (statements.size() > 1) std::ranges::sort(statements);
  return statements;
}

std::uint32_t StatementRunner::run_pattern(std::uint32_t index, const PatternPlan& pattern) {
  const RecordStatement& statement = statements_.records.statements[index];
  const bool gives_action = statement.kind == RecordStatement::Kind::action_from;
  const std::vector<int>& possible = candidates(pattern.search);
  const auto next = std::ranges::lower_bound(possible, static_cast<int>(index));
  if (next == possible.end()) return pattern.run_end;
  if (*next != static_cast<int>(index)) return std::min<std::uint32_t>(*next, pattern.run_end);

  const auto has_match = [&](std::string_view text) {
    return pattern.regex.search(text, 0, groups_).has_value();
  };
  if ((gives_action && is_matched_) || !some_text(statements_.searches[pattern.search], has_match))
    return index + 1;
  for (std::size_t group = 0; group < pattern.groups.size(); ++group) {
    if (!groups_[group].empty()) make(pattern.groups[group], Value::of_text(groups_[group]));
  }
  if (gives_action) make(StatementPlan::made_action, Value::of_text(statement.name));
  is_matched_ |= gives_action;
  if (uses_ != nullptr && !is_ignored_) uses_->note_match(index, pattern.search);
  return index + 1;
}

[[gnu::noinline]] void StatementRunner::assign(std::uint32_t index) {
  const std::uint32_t term = statements_.records.statements[index].value;
  const Expression& expression = statements_.records.expressions[term];
  if (expression.kind == ExpressionKind::field) {
    // A field is taken as it is, be it a list or an object. It may be about to be replaced.
    const Value* value = held_.value(statements_.slots[expression.index]);
    if (value == nullptr) return;
    copy_.assign(value, value + 1 + value->descendants);
    const auto says_something = [](const Value& part) { return part.is_scalar() && is_present(&part); };
    if (std::ranges::any_of(copy_, says_something)) make(statements_.assigned[index], copy_[0]);
  } else if (const auto text = terms_.text(term, term_fields_, record_.file)) {
    const bool is_number = is_arithmetic(expression.kind) || expression.kind == ExpressionKind::number ||
                           expression.kind == ExpressionKind::duration;
    make(statements_.assigned[index],
         {is_number ? Value::Kind::number : Value::Kind::text, 0, {}, held_.keep(*text)});
  }
}

[[gnu::noinline]] bool StatementRunner::holds(const std::vector<RecordStatement::Node>& condition) {
  truths_.clear();
  for (const RecordStatement::Node& node : condition) truths_.push_back(holds(node));
  return truths_.empty() || truths_.back();
}

bool StatementRunner::holds(const RecordStatement::Node& node) {
  using enum RecordStatement::Node::Kind;
  switch (node.kind) {
    case always: return true;
    case relation: return terms_.holds(node.relation, term_fields_, record_.file);
    case negation: return !truths_[node.left];
    case conjunction: return truths_[node.left] && truths_[node.right];
    case disjunction: return truths_[node.left] || truths_[node.right];
    case test: break;
  }
  const Test& tested = statements_.records.tests[node.left];
  const std::uint32_t slot =
      tested.kind == TestKind::action ? plan_.action_slot : statements_.slots[tested.field];
  return test_holds(tested, held_.value(slot), held_.readings(slot), statements_.test_patterns[node.left]);
}

std::span<const std::string_view> StatementRunner::spellings(std::uint32_t field) {
  spellings_.clear();
  const std::uint32_t slot = statements_.slots[field];
  if (held_.value(slot) == nullptr) return {};
  some_scalar(*held_.value(slot), [&](const Value& scalar) {
    if (scalar.kind == Value::Kind::number) {
      spellings_.push_back(held_.keep(number_id(scalar.text, digits_)));
    } else if (!scalar.text.empty()) {
      spellings_.push_back(plan_.slots[slot].keeps_spelling ? scalar.text : text_id(scalar.text));
    }
    return false;
  });
  return spellings_;
}

void StatementRunner::make(std::uint32_t field, const Value& value) {
  const MadeField& made = statements_.made[field];
  const bool is_action = field == StatementPlan::made_action;
  has_made_action_ |= is_action;
  for (const auto [slot, keys] : made.slots) {
    const Field& path = plan_.slots[slot].field;
    // The field that --action names gives the action only until a statement does.
    if (slot == plan_.action_slot && has_made_action_ && !is_action) continue;
    const bool is_whole =
        (slot == plan_.action_slot && is_action) || (keys == path.keys.size() && path.positions.empty());
    held_.replace(slot, is_whole ? &value : paths_.find_below(value, path, keys));
  }
  for (const std::uint32_t search : made.searches) candidates_[search].is_known = false;
  if (on_made) on_made(made.name, value);
}

}  // namespace hearsay::log
