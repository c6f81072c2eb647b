#include "emit/data_json.h"

#include "emit/names.h"

namespace hearsay::emit {
namespace {

const char* expression_name(ExpressionKind kind) {
  switch (kind) {
    case ExpressionKind::field: return "field";
    case ExpressionKind::number: return "number";
    case ExpressionKind::string: return "string";
    case ExpressionKind::file: return "file";
    case ExpressionKind::concat: return "concat";
    case ExpressionKind::add: return "add";
    case ExpressionKind::subtract: return "subtract";
    case ExpressionKind::multiply: return "multiply";
    case ExpressionKind::divide: return "divide";
    case ExpressionKind::remainder: return "remainder";
    case ExpressionKind::negate: return "negate";
    case ExpressionKind::aggregate: return "aggregate";
    case ExpressionKind::duration: break;
  }
  return "duration";
}

const char* reach_name(logic::Reach reach) {
  switch (reach) {
    case logic::Reach::step: return "step";
    case logic::Reach::lifeline: return "lifeline";
    case logic::Reach::causal: return "causal";
    case logic::Reach::concurrent: return "concurrent";
    case logic::Reach::anywhere: break;
  }
  return "anywhere";
}

JsonObject& add_relation(JsonObject& object, const Relation& relation) {
  return object.add("left", relation.left)
      .add("operator", comparison_symbol(relation.comparison))
      .add("right", relation.right);
}

JsonObject match_json(const logic::Match& match) {
  JsonObject object;
  object.add("witness", match.witness).add("operator", comparison_symbol(match.comparison));
  return object.add("own", match.own).add("negated", match.negated);
}

JsonObject record_condition_json(const RecordStatement::Node& node) {
  using Kind = RecordStatement::Node::Kind;
  JsonObject object;
  switch (node.kind) {
    case Kind::test: return object.add("kind", "test").add("test", node.left);
    case Kind::relation: return add_relation(object.add("kind", "relation"), node.relation);
    case Kind::negation: return object.add("kind", "not").add("of", std::vector{node.left});
    case Kind::conjunction: return object.add("kind", "and").add("of", std::vector{node.left, node.right});
    case Kind::disjunction: return object.add("kind", "or").add("of", std::vector{node.left, node.right});
    case Kind::always: break;
  }
  return object.add("kind", "true");
}

void add_modality(JsonObject& object, const logic::DataOperator& data) {
  object.add("reach", reach_name(data.reach)).add("reflexive", data.reflexive);
  if (data.reach == logic::Reach::step || data.reach == logic::Reach::lifeline)
    object.add("line", JsonList().add(carrier_kind_name(data.carrier.kind)).add(data.carrier.index));
  JsonList keys;
  for (const logic::Match& key : data.keys) keys.add(match_json(key));
  object.add("keys", keys);
  if (data.other) object.add("other", match_json(*data.other));
  if (data.bound) {
    const auto& [least, most] = *data.bound;
    object.add("bound", JsonList().add(least.text()).add(most ? std::optional(most->text()) : std::nullopt));
  }
  if (data.aggregate == logic::Aggregate::none) return;
  object.add("aggregate", logic::aggregate_name(data.aggregate));
  if (data.aggregate != logic::Aggregate::count) object.add("of", data.measured);
  if (data.sole_member) object.add("sole_member", true);
  if (data.threshold) {
    object.add("threshold", JsonObject()
                                .add("operator", comparison_symbol(data.threshold->comparison))
                                .add("own", data.threshold->own));
  }
}

}  // namespace

JsonObject element_json(const Channel& channel) {
  JsonObject object;
  object.add("name", channel.name).add("send", channel.send.fields).add("receive", channel.receive.fields);
  object.add("send_where", channel.send.where).add("receive_where", channel.receive.where);
  return object.add("unicast", channel.unicast)
      .add("optional", channel.optional)
      .add("retried", channel.retried);
}

JsonObject element_json(const Expression& expression) {
  JsonObject object;
  object.add("kind", expression_name(expression.kind));
  if (expression.kind == ExpressionKind::field) return object.add("field", expression.index);
  if (expression.kind == ExpressionKind::aggregate) return object.add("operator", expression.index);
  if (!expression.operands.empty()) return object.add("of", expression.operands);
  return expression.kind == ExpressionKind::file ? object : object.add("text", expression.text);
}

JsonObject element_json(const RecordStatement& statement) {
  using Kind = RecordStatement::Kind;
  JsonList condition;
  for (const RecordStatement::Node& node : statement.condition) condition.add(record_condition_json(node));
  JsonObject object;
  switch (statement.kind) {
    case Kind::action_from:
      object.add("kind", "action_from").add("name", statement.name);
      return object.add("field", statement.source).add("pattern", statement.pattern);
    case Kind::field_from:
      return object.add("kind", "field_from")
          .add("field", statement.source)
          .add("pattern", statement.pattern);
    case Kind::assign:
      object.add("kind", "assign").add("name", statement.name);
      return object.add("value", statement.value).add("where", condition);
    case Kind::ignore: return object.add("kind", "ignore").add("where", condition);
    case Kind::ignore_others: break;
  }
  return object.add("kind", "ignore_others");
}

JsonObject element_json(const logic::DataOperator& data) {
  using Kind = logic::DataFunction::Kind;
  JsonObject object;
  switch (data.kind) {
    case Kind::relation: add_relation(object.add("kind", "relation"), data.relation); break;
    case Kind::modality: add_modality(object.add("kind", "modality"), data); break;
    case Kind::tap: object.add("kind", "tap"); break;
  }
  if (data.family) object.add("per_member", *data.family);
  return object.add("outward", data.outward).add("text", data.text);
}

JsonObject element_json(const logic::OutwardNode& node) {
  using Kind = logic::OutwardNode::Kind;
  JsonObject object;
  object.add("kind", outward_kind_name(node.kind));
  if (node.operands.empty()) return object.add("operator", node.data).add("variable", node.variable);
  if (node.kind == Kind::some || node.kind == Kind::all)
    object.add("family", node.family).add("variable", node.variable);
  return object.add("of", node.operands);
}

}  // namespace hearsay::emit
