// Values that a spec computes from an event: the terms of `.price * .count > 100` and `field total = …`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace hearsay {

/// Saves hold these numbers, so a new kind takes the next one.
enum class ExpressionKind : std::uint8_t {
  field = 0,   ///< The alphabet's field `index`.
  number = 1,  ///< `text` holds its digits, spelt as an id.
  string = 2,  ///< `text`
  file = 3,    ///< The log's name as given. Only in `field name = …`.
  concat = 4,  ///< The operands' texts, joined. Likewise.
  add = 5,     ///< Each of these five has two operands.
  subtract = 6,
  multiply = 7,
  divide = 8,
  remainder = 9,
  negate = 10,
  aggregate = 11,  ///< The value that data operator `index` gives. Never in a record statement.
  duration = 12,   ///< A number that was written with a unit. `text` holds its digits.
};

/// Whether the result is always a number.
bool is_arithmetic(ExpressionKind kind);

/// For arithmetic with operands.
const char* operator_symbol(ExpressionKind kind);

/// Operands are earlier expressions of the alphabet.
struct Expression {
  ExpressionKind kind = ExpressionKind::field;
  std::uint32_t index = 0;
  std::string text;
  std::vector<std::uint32_t> operands;

  auto operator<=>(const Expression&) const = default;
};

}  // namespace hearsay
