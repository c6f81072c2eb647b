#include "log/formats/spans/span_id.h"

#include <array>
#include <functional>
#include <optional>

namespace hearsay::log::spans {
namespace {

constexpr std::uint8_t no_digit = 0xFF;
using DigitValues = std::array<std::uint8_t, 256>;

constexpr DigitValues digit_values(std::string_view digits, std::string_view other_digits) {
  DigitValues values{};
  values.fill(no_digit);
  for (std::size_t value = 0; value < digits.size(); ++value) {
    values[static_cast<unsigned char>(digits[value])] = value;
    values[static_cast<unsigned char>(other_digits[value])] = value;
  }
  return values;
}

void append_bits(SpanId& id, std::uint64_t value, int bits) {
  id.high = id.high << bits | id.low >> (64 - bits);
  id.low = id.low << bits | value;
}

std::optional<SpanId> read_hex(std::string_view text) {
  static constexpr DigitValues values = digit_values("0123456789abcdef", "0123456789ABCDEF");
  if (text.size() > 32) return std::nullopt;
  SpanId id;
  for (const unsigned char c : text) {
    if (values[c] == no_digit) return std::nullopt;
    append_bits(id, values[c], 4);
  }
  return id;
}

// Of 8 or 16 bytes. The last digit holds bits that are only filling.
std::optional<SpanId> read_base64(std::string_view text) {
  static constexpr DigitValues values =
      digit_values("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
                   "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");
  const std::size_t pads = text.size() / 12;
  if ((text.size() != 12 && text.size() != 24) || !text.ends_with(pads == 1 ? "=" : "=="))
    return std::nullopt;
  text.remove_suffix(pads);
  SpanId id;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::uint8_t value = values[static_cast<unsigned char>(text[at])];
    if (value == no_digit) return std::nullopt;
    const int filling = at + 1 == text.size() ? 2 * static_cast<int>(pads) : 0;
    append_bits(id, value >> filling, 6 - filling);
  }
  return id;
}

}  // namespace

SpanId SpanId::of_text(std::string_view text) {
  if (const auto id = read_hex(text)) return *id;
  if (const auto id = read_base64(text)) return *id;
  // The first bytes keep such ids in the order of their text, and a hash tells longer ones apart.
  SpanId id{0, std::hash<std::string_view>()(text)};
  for (std::size_t at = 0; at < sizeof id.high; ++at)
    id.high = id.high << 8 | (at < text.size() ? static_cast<unsigned char>(text[at]) : 0U);
  return id;
}

}  // namespace hearsay::log::spans
