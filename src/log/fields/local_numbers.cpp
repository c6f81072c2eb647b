#include "log/fields/local_numbers.h"

#include <array>

#include "log/fields/value.h"

namespace hearsay::log {
namespace {

std::size_t group_mark_size(std::string_view text, char mark) {
  if (text.starts_with(mark) || text.starts_with(' ') || text.starts_with('\'')) return 1;
  if (text.starts_with("\u00A0")) return 2;
  return text.starts_with("\u202F") ? 3 : 0;
}

std::size_t count_digits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

std::optional<Number> read_with_marks(std::string_view text, char decimal_mark, char group_mark) {
  std::array<char, 64> plain;
  if (text.size() > plain.size()) return std::nullopt;
  std::size_t size = 0;
  const auto keep = [&](std::size_t count) {
    size += text.copy(plain.data() + size, count);
    text.remove_prefix(count);
  };
  if (text.starts_with('-') || text.starts_with('+')) keep(1);
  const std::size_t leading = count_digits(text);
  if (leading == 0) return std::nullopt;
  const bool may_group = leading <= 3 && text[0] != '0';
  keep(leading);
  while (const std::size_t mark = may_group ? group_mark_size(text, group_mark) : 0) {
    text.remove_prefix(mark);
    if (count_digits(text) != 3) return std::nullopt;
    keep(3);
  }
  if (text.starts_with(decimal_mark)) {
    text.remove_prefix(1);
    if (count_digits(text) == 0) return std::nullopt;
    plain[size++] = '.';
  } else if (text.starts_with('.')) {
    return std::nullopt;
  }
  keep(text.size());
  return read_number({plain.data(), size});
}

}  // namespace

bool shows_decimal_comma(std::string_view text) {
  return text.find(',') != std::string_view::npos && read_with_marks(text, ',', '.') &&
         !read_with_marks(text, '.', ',');
}

std::optional<Number> read_local_number(std::string_view text, bool decimal_commas) {
  const std::optional<Number> plain = read_number(text);
  if (plain && !decimal_commas) return plain;
  const std::optional<Number> with_point = plain ? plain : read_with_marks(text, '.', ',');
  const std::optional<Number> with_comma = read_with_marks(text, ',', '.');
  if (!with_point || !with_comma || *with_point == *with_comma) return with_point ? with_point : with_comma;
  if (decimal_commas && !plain) return with_comma;
  throw BadRecord{"the number " + quote(text) + " is ambiguous: its " + (plain ? "point" : "comma") +
                      " may mark a fraction or thousands",
                  "save the file with no marks between thousands, and one kind of decimal mark"};
}

}  // namespace hearsay::log
