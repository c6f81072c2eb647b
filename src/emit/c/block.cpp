#include "emit/c/block.h"

#include <fmt/core.h>

#include <utility>

#include "emit/c/text.h"

namespace hearsay::emit {

using cascade::high;
using cascade::low;
using Value = CBlock::Value;

Value CBlock::define(const std::string& expression, std::vector<Value> uses) {
  const auto [entry, is_new] =
      by_expression_.emplace(expression, Value{static_cast<std::uint32_t>(variables_.size() << 1)});
  if (is_new) variables_.push_back({expression, std::move(uses)});
  return entry->second;
}

Value CBlock::both(Value a, Value b) {
  if (b < a) std::swap(a, b);
  if (a == low || a == !b) return low;
  if (a == high || a == b) return b;
  if (a.inverted() && b.inverted()) return !define(fmt::format("{} | {}", text(!a), text(!b)), {a, b});
  return define(fmt::format("{} & {}", text(a), text(b)), {a, b});
}

Value CBlock::differ(Value a, Value b) {
  if (b < a) std::swap(a, b);
  if (a.wire() == b.wire()) return low.inverted_if(a != b);
  if (a.wire() == 0) return b.inverted_if(a == high);
  return define(fmt::format("v{} ^ v{}", a.wire(), b.wire()), {a, b})
      .inverted_if(a.inverted() != b.inverted());
}

Value CBlock::bit(Value number, std::uint32_t position) {
  const std::string shifted =
      position == 0 ? text(number) : fmt::format("({} >> {})", text(number), position);
  const Value value = define(shifted + " & 1u", {number});
  variables_[value.wire()].position = position;
  return value;
}

bool CBlock::follows(Value bit, Value first, std::size_t distance) const {
  const Variable& later = variables_[bit.wire()];
  const Variable& earlier = variables_[first.wire()];
  return !bit.inverted() && !first.inverted() && earlier.position &&
         later.position == *earlier.position + distance && later.uses == earlier.uses;
}

Value CBlock::number(std::span<const Value> bits) {
  std::vector<std::string> parts;
  std::vector<Value> uses;
  Word ones = 0;
  for (std::size_t at = 0, length = 0; at < bits.size(); at += length) {
    length = 1;
    if (bits[at].wire() == 0) {
      or_bit(&ones, at, bits[at] == high);
      continue;
    }
    while (at + length < bits.size() && follows(bits[at + length], bits[at], length)) ++length;
    const bool moved_whole = follows(bits[at], bits[at], 0);
    const std::size_t from = moved_whole ? *variables_[bits[at].wire()].position : 0;
    uses.push_back(moved_whole ? variables_[bits[at].wire()].uses[0] : bits[at]);
    std::string part = text(uses.back());
    if (moved_whole) part = fmt::format("({} & {:#x}u)", part, low_bits(length) << from);
    if (at != from)
      part = fmt::format("({} {} {})", part, at > from ? "<<" : ">>", at > from ? at - from : from - at);
    parts.push_back(part);
  }
  if (ones != 0 || parts.empty()) parts.push_back(fmt::format("{:#x}u", ones));
  return define(joined(parts, " | "), std::move(uses));
}

std::optional<std::uint32_t> CBlock::constant(std::span<const Value> bits) {
  Word number = 0;
  for (std::size_t at = 0; at < bits.size(); ++at) {
    if (bits[at].wire() != 0) return std::nullopt;
    or_bit(&number, at, bits[at] == high);
  }
  return number;
}

std::string CBlock::text(Value value) {
  if (value.wire() == 0) return value == high ? "1u" : "0u";
  return value.inverted() ? fmt::format("(v{} ^ 1u)", value.wire()) : fmt::format("v{}", value.wire());
}

std::string CBlock::declarations(std::span<const Value> values) const {
  std::vector<bool> needed(variables_.size());
  for (const Value value : values) needed[value.wire()] = true;
  for (std::size_t index = variables_.size(); index-- > 1;) {
    if (!needed[index]) continue;
    for (const Value use : variables_[index].uses) needed[use.wire()] = true;
  }
  std::string code;
  for (std::size_t index = 1; index < variables_.size(); ++index) {
    if (needed[index])
      code += fmt::format("  const uint32_t v{} = {};\n", index, variables_[index].expression);
  }
  return code;
}

}  // namespace hearsay::emit
