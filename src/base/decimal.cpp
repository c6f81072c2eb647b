#include "base/decimal.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/text.h"

namespace hearsay {
namespace {

using Wide = Decimal::Wide;

/// A number as written: its digits as an integer, and the power of ten that scales them.
struct WrittenNumber {
  Wide digits = 0;
  std::int64_t exponent = 0;
  bool lost_digits = false;
};

std::optional<std::int64_t> read_exponent(std::string_view text) {
  constexpr std::int64_t far = 1'000'000'000'000;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  std::int64_t exponent = 0;
  for (const char digit : text) exponent = std::min(exponent * 10 + (digit - '0'), far);
  return negative ? -exponent : exponent;
}

std::optional<WrittenNumber> read_unsigned(std::string_view text) {
  constexpr Wide full = Wide{1} << 123;
  WrittenNumber number;
  bool in_fraction = false;
  bool has_digit = false;
  std::size_t at = 0;
  for (; at < text.size() && (is_digit(text[at]) || (text[at] == '.' && !in_fraction)); ++at) {
    if (text[at] == '.') {
      in_fraction = true;
      continue;
    }
    has_digit = true;
    if (number.digits < full) {
      number.digits = number.digits * 10 + (text[at] - '0');
    } else {
      number.lost_digits |= text[at] != '0';
      ++number.exponent;
    }
    if (in_fraction) --number.exponent;
  }
  if (!has_digit) return std::nullopt;
  if (at == text.size()) return number;
  const auto exponent =
      text[at] == 'e' || text[at] == 'E' ? read_exponent(text.substr(at + 1)) : std::nullopt;
  if (!exponent) return std::nullopt;
  number.exponent += *exponent;
  return number;
}

std::optional<Wide> in_billionths(WrittenNumber number, Wide too_large) {
  if (number.lost_digits) return std::nullopt;
  if (number.digits == 0) return 0;
  for (; number.exponent < -9; ++number.exponent) {
    if (number.digits % 10 != 0) return std::nullopt;
    number.digits /= 10;
  }
  for (; number.exponent > -9; --number.exponent) {
    if (__builtin_mul_overflow(number.digits, 10, &number.digits)) return std::nullopt;
  }
  return number.digits < too_large ? std::optional(number.digits) : std::nullopt;
}

Wide greatest_common_divisor(Wide a, Wide b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a < 0 ? -a : a;
}

/// a · b / divisor, if that is whole. Dividing first keeps the product small.
std::optional<Wide> whole_quotient(Wide a, Wide b, Wide divisor) {
  Wide product = 0;
  if (!__builtin_mul_overflow(a, b, &product)) {
    return product % divisor == 0 ? std::optional(product / divisor) : std::nullopt;
  }
  const Wide common = greatest_common_divisor(a, divisor);
  divisor /= common;
  if (b % divisor != 0) return std::nullopt;
  if (__builtin_mul_overflow(a / common, b / divisor, &product)) throw Overflow{};
  return product;
}

}  // namespace

std::optional<Decimal> Decimal::read(std::string_view text) {
  const char* end = text.data() + text.size();
  if (std::int64_t whole = 0;
      !text.empty() && text.size() <= 18 && std::from_chars(text.data(), end, whole).ptr == end) {
    return of(whole);
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const std::optional<WrittenNumber> number = read_unsigned(text);
  if (!number) return std::nullopt;
  if (const auto billionths = in_billionths(*number, too_large))
    return exact(negative ? -*billionths : *billionths);
  double value = 0;
  if (std::from_chars(text.data(), end, value).ec != std::errc{} && number->exponent > 0) throw Overflow{};
  return nearest(negative ? -value : value);
}

// A double that is the nearest to some exact number stands for that number, so 1 / 3 * 3 is 1.
Decimal Decimal::nearest(long double value) {
  const auto rounded = static_cast<double>(value);
  if (!std::isfinite(rounded)) throw Overflow{};
  const long double billionths = std::round(static_cast<long double>(rounded) * billion);
  if (std::abs(billionths) >= static_cast<long double>(too_large)) return inexact(rounded);
  if (rounded == std::trunc(rounded)) return exact(static_cast<Wide>(rounded) * billion);
  return static_cast<double>(billionths / billion) == rounded ? exact(static_cast<Wide>(billionths))
                                                              : inexact(rounded);
}

std::strong_ordering Decimal::compare_inexact(Decimal a, Decimal b) {
  if (a.real() != b.real())
    return a.real() < b.real() ? std::strong_ordering::less : std::strong_ordering::greater;
  return a.is_exact() <=> b.is_exact();
}

Decimal operator*(Decimal a, Decimal b) {
  if (a.is_exact() && b.is_exact()) {
    if (const auto product = whole_quotient(a.billionths(), b.billionths(), Decimal::billion))
      return Decimal::checked(*product);
  }
  return Decimal::nearest(a.real() * b.real());
}

Decimal operator/(Decimal a, Decimal b) {
  if (a.is_exact() && b.is_exact()) {
    if (const auto quotient = whole_quotient(a.billionths(), Decimal::billion, b.billionths()))
      return Decimal::checked(*quotient);
  }
  return Decimal::nearest(a.real() / b.real());
}

Decimal operator%(Decimal a, Decimal b) {
  if (a.is_exact() && b.is_exact()) return Decimal::exact(a.billionths() % b.billionths());
  return Decimal::nearest(std::fmod(a.real(), b.real()));
}

std::string Decimal::text() const {
  if (!is_exact()) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), rounded()).ptr};
  }
  std::string reversed;
  Wide rest = high_ < 0 ? -billionths() : billionths();
  for (int place = -9; place <= 0 || rest != 0; ++place, rest /= 10) {
    if (place == 0 && !reversed.empty()) reversed += '.';
    if (place >= 0 || rest % 10 != 0 || !reversed.empty()) reversed += static_cast<char>('0' + rest % 10);
  }
  if (high_ < 0) reversed += '-';
  return {reversed.rbegin(), reversed.rend()};
}

}  // namespace hearsay
