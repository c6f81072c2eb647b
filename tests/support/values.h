// What a term stands for at one event, and how such values combine and compare.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/data.h"
#include "support/fraction.h"
#include "support/trace.h"

namespace hearsay::testing {

struct TermValue {
  struct Element {
    std::string id;
    std::optional<Fraction> number;  ///< If it reads as a number or a date.
  };

  std::vector<Element> elements;  ///< None if the term has no value, and several for a list.
  bool computed = false;

  static TermValue of_texts(const std::vector<std::string>& texts);
  static TermValue of_number(const std::optional<Fraction>& number);
  /// Nothing for a list or for other text.
  std::optional<Fraction> number() const { return elements.size() == 1 ? elements[0].number : std::nullopt; }
};

/// `negate` reads only its first operand.
TermValue calculate(ExpressionKind operation, const TermValue& left, const TermValue& right);
/// `values` has one for each witness, the earliest first.
TermValue aggregate(logic::Aggregate kind, std::vector<TermValue> values);
bool compare(const TermValue& left, Comparison comparison, const TermValue& right);

}  // namespace hearsay::testing
