// The usual spelling has a fixed layout, so its clock is checked and read as one word.
#include <bit>
#include <cstring>

#include "log/fields/time_parts.h"
#include "log/fields/time_scanner.h"

namespace hearsay::log {
namespace {

/// Above 99 unless both characters are digits.
unsigned two_digits(const char* at) {
  const auto tens = static_cast<unsigned>(at[0] - '0');
  const auto ones = static_cast<unsigned>(at[1] - '0');
  return tens > 9 || ones > 9 ? 100 : tens * 10 + ones;
}

/// The seconds in "14:30:00", or -1. Leap seconds and 24:00 are left to the general parser.
int clock_seconds(const char* at) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t zeros = 0x30303A30303A3030;    // "00:00:00"
  constexpr std::uint64_t to_high = 0x767A7F767A7F767D;  // Lifts whatever exceeds "29:59:59" to 0x80.
  constexpr std::uint64_t high_bits = 0x8080808080808080;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= zeros;
  if ((((word + to_high) | word) & high_bits) != 0) return -1;
  word = word * 10 + (word >> 8);
  const auto hour = static_cast<int>(word & 0xFF);
  return hour > 23 ? -1 : hour * 3600 + static_cast<int>((word >> 24 & 0xFF) * 60 + (word >> 48 & 0xFF));
}

}  // namespace

bool Rfc3339Reader::read_date(const char* text) {
  if (text[4] != '-' || text[7] != '-' || (text[10] != 'T' && text[10] != ' ')) return false;
  const unsigned century = two_digits(text);
  const unsigned year = two_digits(text + 2);
  if (century > 99 || year > 99) return false;
  const auto day = day_number(static_cast<int>(century * 100 + year), static_cast<int>(two_digits(text + 5)),
                              static_cast<int>(two_digits(text + 8)));
  if (!day) return false;
  std::memcpy(date_.data(), text, date_.size());
  day_ = *day;
  return true;
}

bool Rfc3339Reader::read(std::string_view text, Instant& instant) {
  constexpr std::size_t plain_size = std::string_view("2024-03-05T14:30:00").size();
  if (text.size() < plain_size) return false;
  if (std::memcmp(text.data(), date_.data(), date_.size()) != 0 && !read_date(text.data())) return false;
  const int second = clock_seconds(text.data() + date_.size());
  if (second < 0) return false;

  const char* at = text.data() + plain_size;
  const char* end = text.data() + text.size();
  std::uint32_t fraction = 0;
  if (at != end && *at == '.') {
    static constexpr std::array<std::uint32_t, 10> scales = {
        0, 100'000'000, 10'000'000, 1'000'000, 100'000, 10'000, 1'000, 100, 10, 1};
    const char* first = ++at;
    for (; at != end && is_digit(*at); ++at) fraction = fraction * 10 + (*at - '0');
    if (at == first || at - first > 9) return false;
    fraction *= scales[at - first];
  }
  int offset = 0;
  if (end - at == 6 && (*at == '+' || *at == '-') && at[3] == ':') {
    const unsigned hours = two_digits(at + 1);
    const unsigned minutes = two_digits(at + 4);
    if (hours > 23 || minutes > 59) return false;
    offset = (*at == '+' ? 60 : -60) * static_cast<int>(hours * 60 + minutes);
  } else if (at != end && (end - at != 1 || *at != 'Z')) {
    return false;
  }
  instant = {.seconds = day_ * day_seconds + second - offset, .nanoseconds = fraction, .has_zone = at != end};
  return true;
}

}  // namespace hearsay::log
