// An id, a number or a combination of them in 128 bits, so that table entries have one size and own no text.
// An id of up to 8 bytes and a number stand for themselves. Anything else is hashed with a random seed; among
// 10^12 different ids, the chance that any two share a digest is below 10^-14.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

#include "base/decimal.h"

namespace hearsay::run::data {

struct Digest {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  static Digest of_number(Decimal number) { return {number.low_word(), number.high_word()}; }
  static Digest of_text(std::string_view text, std::uint64_t seed);
  static Digest of_pair(Digest first, Digest second, std::uint64_t seed);

  auto operator<=>(const Digest&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(low, high);
  }
};

// No short id and no number has these high words.
inline constexpr std::uint64_t reserved_high = 0x8000000000000001;
inline constexpr std::uint64_t list_high = 0x8000000000000002;
/// The key of a modality that has none.
inline constexpr Digest sole_key{0, reserved_high};
/// A field with no value: as a key under `!(… != …)`, and as a set of ids.
inline constexpr Digest no_value{1, reserved_high};
/// The key under which `!(… != …)` files every candidate, for the events that have no value themselves.
inline constexpr Digest any_value{2, reserved_high};
/// The key of an event that lacks its key and still waits for its deadline. No candidate has it.
inline constexpr Digest unmatched_key{3, reserved_high};

}  // namespace hearsay::run::data
