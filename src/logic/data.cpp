#include "logic/data.h"

#include <fmt/format.h>
#include <array>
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
  return data.operators[top.index].aggregate != Aggregate::last;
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

std::optional<Decimal> seconds_in(std::string_view unit) {
  const std::array<std::pair<std::string_view, Decimal>, 7> units{{{"ns", Decimal::of(0, 1)},
                                                                   {"us", Decimal::of(0, 1'000)},
                                                                   {"ms", Decimal::of(0, 1'000'000)},
                                                                   {"s", Decimal::of(1)},
                                                                   {"min", Decimal::of(60)},
                                                                   {"h", Decimal::of(3'600)},
                                                                   {"d", Decimal::of(86'400)}}};
  for (const auto& [name, seconds] : units) {
    if (unit == name) return seconds;
  }
  return std::nullopt;
}

Decimal read_lateness(std::string_view text, const Data& data) {
  constexpr std::size_t most_digits = 14;
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::optional<Decimal> number =
      digits <= most_digits ? Decimal::read(text.substr(0, digits)) : std::nullopt;
  const std::optional<Decimal> unit = seconds_in(text.substr(digits));
  if (text.empty()) return {};
  if (!number || (!unit && digits != text.size())) {
    throw Error(fmt::format("the lateness `{}` is no length of time", text),
                "write it as a bound is written, as in 2s, 500ms or 3");
  }
  if (!number->is_zero() && (unit ? data.needs_numbers && !data.per_second : data.needs_dates.has_value())) {
    throw Error(
        fmt::format("the lateness `{}` has {} unit, unlike the spec's bounds", text, unit ? "a" : "no"),
        "write it as they are written");
  }
  return unit ? *number * *unit * Decimal::of(data.per_second.value_or(1)) : *number;
}

}  // namespace hearsay::logic
