// Looking at 8 or 16 bytes at once. Text that is read this way has `padding` readable bytes after its end.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace hearsay::log {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::size_t padding = 64;
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

inline std::uint64_t load_word(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// What load_word() gives for up to 8 bytes and zeros after them.
constexpr std::uint64_t word_of(std::string_view text) {
  std::uint64_t word = 0;
  for (std::size_t at = text.size(); at-- > 0;) word = word << 8 | static_cast<unsigned char>(text[at]);
  return word;
}

/// The first 8 bytes of padded text, filled up with zeros. A table spares the branch on the length.
inline std::uint64_t first_word(std::string_view padded) {
  static constexpr std::array<std::uint64_t, 9> masks = {0,
                                                         0xFF,
                                                         0xFFFF,
                                                         0xFFFFFF,
                                                         0xFFFFFFFF,
                                                         0xFFFFFFFFFF,
                                                         0xFFFFFFFFFFFF,
                                                         0xFFFFFFFFFFFFFF,
                                                         ~std::uint64_t{0}};
  return load_word(padded.data()) & masks[std::min<std::size_t>(padded.size(), 8)];
}

/// The same for any text.
inline std::uint64_t first_word_unpadded(std::string_view text) {
  return text.size() >= 8 ? load_word(text.data()) : word_of(text);
}

/// Whether a text of this size and first word is `true` in any letter case.
inline bool spells_true(std::uint64_t first, std::size_t size) {
  constexpr std::uint64_t letters = word_of("true");
  return (((first | 0x20202020) ^ letters) | (size ^ 4)) == 0;
}

inline bool spells_false(std::uint64_t first, std::size_t size) {
  constexpr std::uint64_t letters = word_of("false");
  return (((first | 0x2020202020) ^ letters) | (size ^ 5)) == 0;
}

/// The value of a text of this size and first word, if it is 1 to 8 digits. Neighbours are joined in pairs,
/// then fours, then all eight.
inline std::optional<std::uint32_t> read_short_natural(std::uint64_t first, std::size_t size) {
  if (size - 1 >= 8) return std::nullopt;
  std::uint64_t digits = (first ^ 0x3030303030303030) << (64 - 8 * size);
  if (((digits | (digits + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) != 0) return std::nullopt;
  digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
  digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
  return static_cast<std::uint32_t>(digits * 10000 + (digits >> 32));
}

/// Each test gives a bit for each of 16 bytes, the first lowest. SSE2 is part of every x86-64.
class Sixteen {
 public:
  static constexpr std::size_t size = 16;
  static constexpr std::uint32_t all = 0xFFFF;

  std::uint32_t any_of(char a, char b, char c) const { return equal(a) | equal(b) | equal(c); }

#ifdef __SSE2__
  explicit Sixteen(const char* bytes) : bytes_(_mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes))) {}
  std::uint32_t same(Sixteen other) const { return _mm_movemask_epi8(_mm_cmpeq_epi8(bytes_, other.bytes_)); }
  std::uint32_t equal(char c) const { return _mm_movemask_epi8(_mm_cmpeq_epi8(bytes_, _mm_set1_epi8(c))); }
  std::uint32_t between(char low, char high) const {
    const __m128i offset = _mm_sub_epi8(bytes_, _mm_set1_epi8(low));
    const __m128i capped = _mm_min_epu8(offset, _mm_set1_epi8(static_cast<char>(high - low)));
    return _mm_movemask_epi8(_mm_cmpeq_epi8(offset, capped));
  }
  /// Whether each byte lies from its `low` to `span` above that.
  std::uint32_t within(Sixteen low, Sixteen span) const {
    const __m128i offset = _mm_sub_epi8(bytes_, low.bytes_);
    return _mm_movemask_epi8(_mm_cmpeq_epi8(offset, _mm_min_epu8(offset, span.bytes_)));
  }

 private:
  __m128i bytes_;
#else
  explicit Sixteen(const char* bytes) : bytes_(bytes) {}
  std::uint32_t same(Sixteen other) const {
    std::uint32_t bits = 0;
    for (std::size_t at = 0; at < size; ++at) bits |= std::uint32_t{bytes_[at] == other.bytes_[at]} << at;
    return bits;
  }
  std::uint32_t equal(char c) const { return between(c, c); }
  std::uint32_t between(char low, char high) const {
    std::uint32_t bits = 0;
    for (std::size_t at = 0; at < size; ++at) {
      bits |= std::uint32_t{bytes_[at] >= low && bytes_[at] <= high} << at;
    }
    return bits;
  }
  std::uint32_t within(Sixteen low, Sixteen span) const {
    std::uint32_t bits = 0;
    for (std::size_t at = 0; at < size; ++at) {
      const auto offset = static_cast<unsigned char>(bytes_[at] - low.bytes_[at]);
      bits |= std::uint32_t{offset <= static_cast<unsigned char>(span.bytes_[at])} << at;
    }
    return bits;
  }

 private:
  const char* bytes_;
#endif
};

}  // namespace hearsay::log
