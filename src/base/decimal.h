// Numbers for terms and times. Those of up to nine decimal places and below 8 · 10^28 are exact, which covers
// every 64-bit integer and every time to the nanosecond. Any other number is a double.
#pragma once

#include <bit>
#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace hearsay {

/// Thrown where a result is too large to be right. Whoever knows the event turns it into an Error.
struct Overflow {};

class Decimal {
 public:
  __extension__ using Wide = __int128;
  static constexpr std::int64_t billion = 1'000'000'000;

  Decimal() = default;
  static Decimal of(std::int64_t whole, std::int64_t billionths = 0) {
    return exact(static_cast<Wide>(whole) * billion + billionths);
  }
  /// Above or below every number, for comparing only.
  static Decimal infinity(bool negative = false) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    return inexact(negative ? -endless : endless);
  }
  /// A decimal number that fills the text, with an optional sign, fraction and exponent. May throw Overflow.
  static std::optional<Decimal> read(std::string_view text);

  /// With no exponent and no trailing zero, if it is exact.
  std::string text() const;
  bool is_zero() const { return high_ == 0 && low_ == 0; }
  /// Equal numbers have equal words.
  std::uint64_t low_word() const { return low_; }
  std::uint64_t high_word() const { return static_cast<std::uint64_t>(high_); }

  // These throw Overflow. The divisor must not be zero, and a remainder takes the sign of the dividend.
  friend Decimal operator+(Decimal a, Decimal b) {
    if (!a.is_exact() || !b.is_exact()) return nearest(a.real() + b.real());
    return checked(a.billionths() + b.billionths());
  }
  friend Decimal operator-(Decimal a) {
    return a.is_exact() ? exact(-a.billionths()) : inexact(-a.rounded());
  }
  friend Decimal operator-(Decimal a, Decimal b) { return a + -b; }
  friend Decimal operator*(Decimal a, Decimal b);
  friend Decimal operator/(Decimal a, Decimal b);
  friend Decimal operator%(Decimal a, Decimal b);

  friend bool operator==(Decimal a, Decimal b) = default;
  friend std::strong_ordering operator<=>(Decimal a, Decimal b) {
    return a.is_exact() && b.is_exact() ? a.billionths() <=> b.billionths() : compare_inexact(a, b);
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(low_, high_);
  }

 private:
  static constexpr std::int64_t holds_double = std::numeric_limits<std::int64_t>::min();
  /// In billionths. Two numbers below it add up within 128 bits.
  static constexpr Wide too_large = Wide{1} << 126;

  static Decimal exact(Wide billionths) {
    return {static_cast<std::uint64_t>(billionths), static_cast<std::int64_t>(billionths >> 64)};
  }
  static Decimal inexact(double value) { return {std::bit_cast<std::uint64_t>(value), holds_double}; }
  static Decimal checked(Wide billionths) {
    if (billionths >= too_large || billionths <= -too_large) throw Overflow{};
    return exact(billionths);
  }
  static Decimal nearest(long double value);
  static std::strong_ordering compare_inexact(Decimal a, Decimal b);

  Decimal(std::uint64_t low, std::int64_t high) : low_(low), high_(high) {}
  bool is_exact() const { return high_ != holds_double; }
  Wide billionths() const { return static_cast<Wide>(high_) << 64 | low_; }
  double rounded() const { return std::bit_cast<double>(low_); }
  long double real() const {
    return is_exact() ? static_cast<long double>(billionths()) / billion : rounded();
  }

  // Two words and not one Wide, whose alignment would pad every table entry.
  std::uint64_t low_ = 0;
  std::int64_t high_ = 0;
};

}  // namespace hearsay
