#include "log/fields/ids.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "base/text.h"

namespace hearsay::log {
namespace {

bool only_digits(std::string_view text) { return std::ranges::all_of(text, is_digit); }

// Rewrites `digits`, which has no zero at either end, as the number 0.digits × 10^point.
void place_point(std::string& digits, std::int64_t point) {
  constexpr std::int64_t most_zeros = 400;  // Enough for every double.
  const auto size = static_cast<std::int64_t>(digits.size());
  if (point > size + most_zeros || point < -most_zeros) {
    digits += "e" + std::to_string(point - size);
  } else if (point >= size) {
    digits.append(point - size, '0');
  } else if (point > 0) {
    digits.insert(point, 1, '.');
  } else {
    digits.insert(0, 2 - point, '0');
    digits[1] = '.';
  }
}

}  // namespace

std::string_view number_id(std::string_view digits, std::string& buffer) {
  if (only_digits(digits)) return digits;
  std::string_view rest = digits;
  const bool is_negative = rest.starts_with('-');
  if (is_negative || rest.starts_with('+')) rest.remove_prefix(1);
  std::int32_t exponent = 0;
  if (const std::size_t mark = rest.find_first_of("eE"); mark != std::string_view::npos) {
    const char* end = rest.data() + rest.size();
    const char* begin = rest.data() + mark + (rest.substr(mark + 1).starts_with('+') ? 2 : 1);
    const auto [stop, error] = std::from_chars(begin, end, exponent);
    if (stop != end || error != std::errc{}) return digits;
    rest = rest.substr(0, mark);
  }
  const std::string_view whole = rest.substr(0, rest.find('.'));
  const std::string_view fraction = rest.substr(std::min(whole.size() + 1, rest.size()));
  if (!only_digits(whole) || !only_digits(fraction) || whole.size() + fraction.size() == 0) return digits;

  buffer.assign(whole).append(fraction);
  const std::size_t leading_zeros = buffer.find_first_not_of('0');
  if (leading_zeros == std::string::npos) return "0";
  buffer.erase(buffer.find_last_not_of('0') + 1).erase(0, leading_zeros);
  place_point(buffer,
              static_cast<std::int64_t>(whole.size()) - static_cast<std::int64_t>(leading_zeros) + exponent);
  if (is_negative) buffer.insert(0, 1, '-');
  return buffer;
}

std::string_view text_id(std::string_view text) {
  const std::size_t point = text.find_last_not_of('0');
  if (point == std::string_view::npos || point + 1 == text.size() || text[point] != '.') return text;
  const std::string_view integer = text.substr(0, point);
  const std::string_view natural = integer.substr(integer.starts_with('-') ? 1 : 0);
  if (natural == "0") return natural;
  return !natural.empty() && natural[0] != '0' && only_digits(natural) ? integer : text;
}

}  // namespace hearsay::log
