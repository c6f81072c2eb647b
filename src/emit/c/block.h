// Straight-line C, with no branch: constants are folded, equal expressions computed once, and unused ones
// left out.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cascade/cascade.h"

namespace hearsay::emit {

/// Its values are `uint32_t` variables, named by signals. Only a value that is 0 or 1 may be inverted.
class CBlock {
 public:
  using Value = cascade::Signal;

  /// `uses` are the values that the expression mentions.
  Value define(const std::string& expression, std::vector<Value> uses = {});
  Value both(Value a, Value b);
  Value either(Value a, Value b) { return !both(!a, !b); }
  Value differ(Value a, Value b);
  Value bit(Value number, std::uint32_t position);
  /// The number with these bits, lowest first. Neighbouring bits of one number move together.
  Value number(std::span<const Value> bits);
  /// The number, if all its bits are constant.
  static std::optional<std::uint32_t> constant(std::span<const Value> bits);

  static std::string text(Value value);
  /// Declares the values, and all that they use.
  std::string declarations(std::span<const Value> values) const;

 private:
  struct Variable {
    std::string expression;
    std::vector<Value> uses;
    std::optional<std::uint32_t> position;  ///< Set when this is that bit of uses[0].
  };

  bool follows(Value bit, Value first, std::size_t distance) const;

  std::vector<Variable> variables_{1};  ///< Variable 0 is the constant 1.
  std::map<std::string, Value> by_expression_;
};

}  // namespace hearsay::emit
