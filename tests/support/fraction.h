// Exact numbers for the plain evaluator. They share nothing with the product's decimals.
#pragma once

#include <compare>
#include <optional>
#include <string>

namespace hearsay::testing {

class Fraction {
 public:
  __extension__ using Wide = __int128;

  explicit Fraction(Wide numerator = 0, Wide denominator = 1);

  /// A decimal number with an optional sign, fraction and exponent.
  static std::optional<Fraction> of_number(const std::string& text);
  /// The seconds of a date such as 2026-03-02T14:00:05.25Z.
  static std::optional<Fraction> of_date(const std::string& text);
  /// In decimals, cut after 18 places.
  std::string text() const;

  // These throw if a part outgrows 128 bits.
  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator-(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  friend Fraction operator/(const Fraction& a, const Fraction& b);
  friend Fraction operator%(const Fraction& a, const Fraction& b);
  friend std::strong_ordering operator<=>(const Fraction& a, const Fraction& b);
  bool operator==(const Fraction&) const = default;

 private:
  Wide numerator_;
  Wide denominator_;  ///< Positive, and shares no factor with the numerator.
};

}  // namespace hearsay::testing
