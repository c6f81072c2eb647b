// Bits packed in words, earliest lowest, and columns of them with a bit for each event.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace hearsay {

using Word = std::uint64_t;
inline constexpr std::size_t word_bits = 64;

constexpr std::size_t words_for(std::size_t bits) { return (bits + word_bits - 1) / word_bits; }

/// The lowest `count` bits, for a count up to 64.
constexpr Word low_bits(std::size_t count) { return count >= word_bits ? ~Word{0} : (Word{1} << count) - 1; }

/// Bits needed to tell `values` values apart.
constexpr std::uint32_t bits_for(std::size_t values) { return values <= 1 ? 0 : std::bit_width(values - 1); }

inline bool get_bit(const Word* words, std::size_t at) {
  return (words[at / word_bits] >> (at % word_bits) & 1) != 0;
}

/// Sets the bit if `value`; never clears it.
inline void or_bit(Word* words, std::size_t at, bool value = true) {
  words[at / word_bits] |= static_cast<Word>(value) << (at % word_bits);
}

inline void put_bit(Word* words, std::size_t at, bool value) {
  words[at / word_bits] &= ~(Word{1} << (at % word_bits));
  or_bit(words, at, value);
}

/// The `count` bits from `at`, for a count of 1 to 64. They may straddle two words.
inline Word get_bits(const Word* words, std::size_t at, std::size_t count) {
  const std::size_t shift = at % word_bits;
  Word value = words[at / word_bits] >> shift;
  if (shift + count > word_bits) value |= words[at / word_bits + 1] << (word_bits - shift);
  return value & low_bits(count);
}

inline void put_bits(Word* words, std::size_t at, std::size_t count, Word value) {
  const std::size_t shift = at % word_bits;
  const Word mask = low_bits(count);
  Word* word = words + at / word_bits;
  word[0] = (word[0] & ~(mask << shift)) | (value & mask) << shift;
  if (shift + count > word_bits) {
    word[1] = (word[1] & ~(mask >> (word_bits - shift))) | (value & mask) >> (word_bits - shift);
  }
}

/// Calls visit(position) for each set bit among the first `count`, in order.
template <class Visit>
void for_each_bit(const Word* words, std::size_t count, Visit&& visit) {
  for (std::size_t base = 0; base < count; base += word_bits) {
    for (Word rest = words[base / word_bits] & low_bits(count - base); rest != 0; rest &= rest - 1) {
      visit(base + std::countr_zero(rest));
    }
  }
}

class BitColumns {
 public:
  /// Makes every bit zero, and reuses the memory.
  void reset(std::size_t columns, std::size_t rows) {
    columns_ = columns;
    stride_ = words_for(rows);
    words_.assign(columns * stride_, 0);
  }

  std::size_t columns() const { return columns_; }
  std::size_t stride() const { return stride_; }  ///< Words in a column.
  Word* column(std::size_t index) { return words_.data() + index * stride_; }
  const Word* column(std::size_t index) const { return words_.data() + index * stride_; }
  bool get(std::size_t index, std::size_t row) const { return get_bit(column(index), row); }
  void set(std::size_t index, std::size_t row, bool value = true) { or_bit(column(index), row, value); }

 private:
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::vector<Word> words_;
};

}  // namespace hearsay
