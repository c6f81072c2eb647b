#include "spec/record_parser.h"

#include <algorithm>

namespace hearsay::spec {
namespace {

using StatementKind = RecordStatement::Kind;

/// Reads `from .f /re/`, and returns the span of the pattern.
Span parse_search(const Spec& spec, Cursor& cursor, Scope& scope, RecordStatement& statement) {
  cursor.expect("from");
  if (cursor.at(TokenKind::field)) {
    const Span span = cursor.take();
    statement.source = scope.field(field_value(spec.source, span), span);
  }
  const Span pattern = cursor.expect(TokenKind::pattern, "a pattern such as /job (?<job>\\d+)/");
  statement.pattern = capturing_pattern_value(spec.source, pattern);
  return pattern;
}

std::string parse_assigned_name(const Spec& spec, Cursor& cursor, const Scope& scope) {
  if (cursor.at(TokenKind::word) || cursor.at(TokenKind::string)) return scope.action_name(cursor.take());
  const Span span = cursor.expect(TokenKind::field, "a name for the field, or `from`");
  const Field field = field_value(spec.source, span);
  if (!field.positions.empty())
    spec.source.fail(span, "an element of a list cannot be set", "give the value a name of its own");
  return field.flat();
}

}  // namespace

void parse_record_statement(Spec& spec, Cursor& cursor, Scope& scope, FormulaParser& formulas) {
  const Span keyword = cursor.peek().span;
  RecordStatement statement;
  StatementParts parts;
  scope.in_record_statement = true;
  if (cursor.take("action")) {
    statement.kind = StatementKind::action_from;
    statement.name =
        scope.action_name(cursor.at(TokenKind::string) ? cursor.take() : cursor.expect_name("an action"));
    parse_search(spec, cursor, scope, statement);
  } else if (cursor.at("field") && cursor.at("from", 1) && !cursor.at("=", 2)) {
    cursor.take();
    statement.kind = StatementKind::field_from;
    const Span pattern = parse_search(spec, cursor, scope, statement);
    if (statement.pattern.find("(?P<") == std::string::npos) {
      spec.source.fail(pattern, "this pattern has no named group, so it makes no field",
                       "name what it finds, as in (?<job>\\d+)");
    }
  } else if (cursor.take("field")) {
    statement.kind = StatementKind::assign;
    statement.name = parse_assigned_name(spec, cursor, scope);
    cursor.expect("=");
    parts.value = formulas.whole(formulas.record_term());
    if (cursor.take("where")) parts.condition = formulas.condition();
  } else if (cursor.take();
             cursor.at("others") && (cursor.at(TokenKind::word, 1) || cursor.at(TokenKind::end, 1))) {
    const Span others = cursor.take();
    if (std::ranges::count(spec.alphabet.records.statements, StatementKind::action_from,
                           &RecordStatement::kind) == 0) {
      spec.source.fail(others, "no `action … from` stands above this, so it would drop every record",
                       "statements apply from top to bottom; move it below them");
    }
  } else {
    statement.kind = StatementKind::ignore;
    parts.condition = formulas.condition();
  }
  scope.in_record_statement = false;
  statement.location = spec.source.locate(cursor.since(keyword));
  spec.alphabet.records.statements.push_back(std::move(statement));
  spec.record_parts.push_back(parts);
}

}  // namespace hearsay::spec
