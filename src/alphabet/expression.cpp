#include "alphabet/expression.h"

namespace hearsay {

bool is_arithmetic(ExpressionKind kind) {
  switch (kind) {
    case ExpressionKind::duration:
    case ExpressionKind::add:
    case ExpressionKind::subtract:
    case ExpressionKind::multiply:
    case ExpressionKind::divide:
    case ExpressionKind::remainder:
    case ExpressionKind::negate: return true;
    case ExpressionKind::field:
    case ExpressionKind::number:
    case ExpressionKind::string:
    case ExpressionKind::file:
    case ExpressionKind::concat:
    case ExpressionKind::aggregate: break;
  }
  return false;
}

const char* operator_symbol(ExpressionKind kind) {
  if (kind == ExpressionKind::add) return "+";
  if (kind == ExpressionKind::multiply) return "*";
  if (kind == ExpressionKind::divide) return "/";
  return kind == ExpressionKind::remainder ? "%" : "-";
}

}  // namespace hearsay
