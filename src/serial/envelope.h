// What tokens and saved states have in common: a version byte and the spec's fingerprint in front, and a
// checksum of all the rest behind.
#pragma once

#include <cstdint>

#include "serial/bytes.h"

namespace hearsay::serial {

struct Envelope {
  static constexpr std::size_t front = 5;
  static constexpr std::size_t back = 4;

  const char* noun;
  std::uint8_t version;

  /// Fills in the front and the back, around the content that `whole` already holds.
  void seal(std::span<std::byte> whole, std::uint32_t fingerprint) const;
  /// The content. Throws Error if the bytes are damaged, or of another version or spec.
  Bytes open(Bytes whole, std::uint32_t fingerprint) const;
  [[noreturn]] void refuse_damaged() const;
};

/// The versions differ, so that neither passes for the other.
inline constexpr Envelope token_envelope{"token", 0x01};
inline constexpr Envelope save_envelope{"saved state", 0x81};

}  // namespace hearsay::serial
