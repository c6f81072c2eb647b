#include "support/fraction.h"

#include <re2/re2.h>

#include <ctime>
#include <stdexcept>
#include <utility>

namespace hearsay::testing {
namespace {

using Wide = Fraction::Wide;

Wide times(Wide a, Wide b) {
  Wide product = 0;
  if (__builtin_mul_overflow(a, b, &product)) throw std::overflow_error("too large for a Fraction");
  return product;
}

Wide magnitude(Wide a) { return a < 0 ? -a : a; }

}  // namespace

Fraction::Fraction(Wide numerator, Wide denominator) : numerator_(numerator), denominator_(denominator) {
  if (denominator == 1) return;
  Wide divisor = magnitude(numerator);
  for (Wide rest = magnitude(denominator); rest != 0;) divisor = std::exchange(rest, divisor % rest);
  if (denominator < 0) divisor = -divisor;
  numerator_ /= divisor;
  denominator_ /= divisor;
}

std::optional<Fraction> Fraction::of_number(const std::string& text) {
  static const RE2 spelling(R"(([-+]?)(\d+)(?:\.(\d+))?(?:[eE]([-+]?\d+))?)");
  std::string sign;
  std::string whole;
  std::string places;
  std::string exponent;
  if (!RE2::FullMatch(text, spelling, &sign, &whole, &places, &exponent)) return std::nullopt;
  Wide digits = 0;
  for (const char digit : whole + places) digits = times(digits, 10) + (digit - '0');
  Fraction number(sign == "-" ? -digits : digits);
  int power = (exponent.empty() ? 0 : std::stoi(exponent)) - static_cast<int>(places.size());
  for (; power > 0; --power) number = number * Fraction(10);
  for (; power < 0; ++power) number = number / Fraction(10);
  return number;
}

std::optional<Fraction> Fraction::of_date(const std::string& text) {
  static const RE2 spelling(R"((\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)Z)");
  std::tm date{};
  std::string seconds;
  if (!RE2::FullMatch(text, spelling, &date.tm_year, &date.tm_mon, &date.tm_mday, &date.tm_hour, &date.tm_min,
                      &seconds))
    return std::nullopt;
  date.tm_year -= 1900;
  date.tm_mon -= 1;
  return Fraction(timegm(&date)) + *of_number(seconds);
}

std::string Fraction::text() const {
  std::string digits;
  for (Wide whole = magnitude(numerator_) / denominator_; whole != 0 || digits.empty(); whole /= 10)
    digits.insert(digits.begin(), static_cast<char>('0' + whole % 10));
  std::string places;
  for (Wide rest = magnitude(numerator_) % denominator_; rest != 0 && places.size() < 18;
       rest = rest * 10 % denominator_)
    places += static_cast<char>('0' + rest * 10 / denominator_);
  return (numerator_ < 0 ? "-" : "") + digits + (places.empty() ? "" : "." + places);
}

Fraction operator+(const Fraction& a, const Fraction& b) {
  return Fraction(times(a.numerator_, b.denominator_) + times(b.numerator_, a.denominator_),
                  times(a.denominator_, b.denominator_));
}

Fraction operator-(const Fraction& a, const Fraction& b) {
  return a + Fraction(-b.numerator_, b.denominator_);
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  return Fraction(times(a.numerator_, b.numerator_), times(a.denominator_, b.denominator_));
}

Fraction operator/(const Fraction& a, const Fraction& b) {
  return a * Fraction(b.denominator_, b.numerator_);
}

Fraction operator%(const Fraction& a, const Fraction& b) {
  const Fraction quotient = a / b;
  return a - b * Fraction(quotient.numerator_ / quotient.denominator_);
}

std::strong_ordering operator<=>(const Fraction& a, const Fraction& b) {
  return times(a.numerator_, b.denominator_) <=> times(b.numerator_, a.denominator_);
}

}  // namespace hearsay::testing
