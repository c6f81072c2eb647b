#include "logic/data.h"

#include <set>

namespace hearsay::logic {

std::vector<std::uint32_t> outward_operators(const Data& data, std::uint32_t root) {
  std::set<std::uint32_t> seen;
  std::set<std::uint32_t> operators;
  for (std::vector<std::uint32_t> pending{root}; !pending.empty();) {
    const std::uint32_t index = pending.back();
    pending.pop_back();
    if (!seen.insert(index).second) continue;
    const OutwardNode& node = data.outward[index];
    if (node.operands.empty()) operators.insert(node.data);
    pending.insert(pending.end(), node.operands.begin(), node.operands.end());
  }
  return {operators.begin(), operators.end()};
}

std::vector<std::uint32_t> aggregates_in(const Alphabet& alphabet, std::uint32_t expression) {
  std::vector<std::uint32_t> aggregates;
  for (std::vector<std::uint32_t> pending{expression}; !pending.empty();) {
    const Expression& part = alphabet.expressions[pending.back()];
    pending.pop_back();
    if (part.kind == ExpressionKind::aggregate) aggregates.push_back(part.index);
    pending.insert(pending.end(), part.operands.rbegin(), part.operands.rend());
  }
  return aggregates;
}

bool is_computed(const Alphabet& alphabet, const Data& data, std::uint32_t expression) {
  const Expression& top = alphabet.expressions[expression];
  if (top.kind != ExpressionKind::aggregate) return is_arithmetic(top.kind);
  const DataOperator& aggregate = data.operators[top.index];
  return aggregate.aggregate != Aggregate::last || is_computed(alphabet, data, aggregate.measured);
}

const char* aggregate_name(Aggregate aggregate) {
  switch (aggregate) {
    case Aggregate::count: return "count";
    case Aggregate::sum: return "sum";
    case Aggregate::distinct: return "distinct";
    case Aggregate::min: return "min";
    case Aggregate::max: return "max";
    case Aggregate::last: return "last";
    case Aggregate::none: break;
  }
  return "";
}

}  // namespace hearsay::logic
