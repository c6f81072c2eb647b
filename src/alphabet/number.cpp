#include "alphabet/number.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace hearsay {
namespace {

// What a number beyond a double's range rounds to: the place of its first digit decides.
Number beyond_double(std::string_view digits) {
  const std::size_t mark = std::min(digits.find_first_of("eE"), digits.size());
  const std::string_view mantissa = digits.substr(0, mark);
  double place = static_cast<double>(std::min(mantissa.find('.'), mark)) -
                 static_cast<double>(mantissa.find_first_of("123456789"));
  if (mark < digits.size()) place += static_cast<double>(read_number(digits.substr(mark + 1)).value_or(0));
  return place > 0 ? std::numeric_limits<Number>::infinity() : 0;
}

}  // namespace

std::optional<Number> read_number(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  // from_chars would also take "inf", "nan" and a second sign.
  if (text.empty() || ((text[0] < '0' || text[0] > '9') && text[0] != '.')) return std::nullopt;
  const char* end = text.data() + text.size();
  const Number sign = negative ? -1 : 1;
  std::uint64_t whole = 0;
  if (const auto [stop, error] = std::from_chars(text.data(), end, whole);
      stop == end && error == std::errc{}) {
    return sign * static_cast<Number>(whole);
  }
  double real = 0;
  const auto [stop, error] = std::from_chars(text.data(), end, real);
  if (stop != end) return std::nullopt;
  return sign * (error == std::errc{} ? real : beyond_double(text));
}

}  // namespace hearsay
