// A bit for each byte of a block of text, in one vector, and the operations that pass from block to block
// (Cameron and others, "Parallel scanning with bitstream addition", 2011).
// Like the other -inl.h files, it is included by kernels_vector.cpp once for each instruction set.

namespace hearsay::log::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Bits = Word __attribute__((vector_size(HWY_MAX_BYTES)));
using WordTag = hn::ScalableTag<Word>;

constexpr std::size_t block_words = sizeof(Bits) / sizeof(Word);
constexpr std::size_t block_bytes = block_words * word_bits;

HWY_INLINE hn::Vec<WordTag> as_vector(Bits bits) { return {decltype(hn::Vec<WordTag>::raw)(bits)}; }
HWY_INLINE Bits as_bits(hn::Vec<WordTag> vector) { return Bits(vector.raw); }

/// A bit for each word of the block.
HWY_INLINE unsigned chosen_words(hn::Mask<WordTag> mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(WordTag(), mask, bytes.data());
  return bytes[0];
}
HWY_INLINE unsigned filled_words(Bits bits) {
  return chosen_words(hn::Ne(as_vector(bits), hn::Zero(WordTag())));
}
HWY_INLINE bool any(Bits bits) { return filled_words(bits) != 0; }

/// All ones in the chosen words.
HWY_INLINE Bits fill_words(unsigned chosen) {
  const std::array<std::uint8_t, 8> bytes{static_cast<std::uint8_t>(chosen)};
  return as_bits(hn::VecFromMask(WordTag(), hn::LoadMaskBits(WordTag(), bytes.data())));
}

/// The bytes of `block` that come just after a marked one.
HWY_INLINE Bits after(Bits block, Bits previous_block) {
#if HWY_TARGET == HWY_AVX2
  const Bits previous = __builtin_shufflevector(previous_block, block, 3, 4, 5, 6);
#else
  const auto previous = Bits(_mm512_maskz_alignr_epi64(0xFF, __m512i(block), __m512i(previous_block), 7));
#endif
#if HWY_TARGET == HWY_AVX3_DL
  return Bits(_mm512_shldi_epi64(__m512i(block), __m512i(previous), 1));
#else
  return block << 1 | previous >> (word_bits - 1);
#endif
}

// Each of the three classes below is called once for each block, in order. Their owners must be made with {},
// since GCC 12 crashes on a default value for a vector when it does not optimise.

struct After {
  HWY_INLINE Bits operator()(Bits marks) {
    const Bits shifted = after(marks, previous);
    previous = marks;
    return shifted;
  }

  Bits previous;
};

/// The bytes with an odd number of marks at or before them.
class Parity {
 public:
  HWY_INLINE Bits operator()(Bits marks) {
    const Bits within = within_words(marks);
    const hn::RebindToSigned<WordTag> tag;
    const auto odd_words = hn::Lt(hn::BitCast(tag, as_vector(within)), hn::Zero(tag));
    unsigned flips = chosen_words(hn::RebindMask(WordTag(), odd_words)) << 1;
    for (std::size_t shift = 1; shift < block_words; shift *= 2) flips ^= flips << shift;
    flips ^= carry_;
    carry_ = 0U - (flips >> block_words & 1);
    return within ^ fill_words(flips);
  }
  bool is_odd() const { return carry_ != 0; }

 private:
  HWY_INLINE static Bits within_words(Bits marks) {
#if HWY_TARGET == HWY_AVX3_DL
    const __m512i ones = _mm512_set1_epi64(-1);
    return Bits(_mm512_maskz_unpacklo_epi64(0xFF, _mm512_clmulepi64_epi128(__m512i(marks), ones, 0),
                                            _mm512_clmulepi64_epi128(__m512i(marks), ones, 1)));
#else
    for (std::size_t shift = 1; shift < word_bits; shift *= 2) marks ^= marks << shift;
    return marks;
#endif
  }

  unsigned carry_ = 0;  ///< All ones or none.
};

/// Adds two masks as long numbers. A mark at the start of a run clears the run and lands just after it.
class Sum {
 public:
  HWY_INLINE Bits operator()(Bits marks, Bits runs) {
    const Bits sum = marks + runs;
    const unsigned overflowing = chosen_words(hn::Lt(as_vector(sum), as_vector(runs)));
    const unsigned full = chosen_words(hn::Eq(as_vector(sum), as_vector(~Bits{})));
    const unsigned carries = ((overflowing << 1 | carry_) + full) ^ full;
    carry_ = carries >> block_words & 1;
    return sum - fill_words(carries);
  }

 private:
  unsigned carry_ = 0;
};

/// A bit for each byte of a window. It is written a block at a time, and starts unset.
class WindowMask {
 public:
  HWY_INLINE void set(std::size_t block, Bits bits) {
    std::memcpy(&words_[block * block_words], &bits, sizeof bits);
  }
  HWY_INLINE Bits get(std::size_t block) const { return from_word(block * block_words); }
  /// The bytes that come 1 to 63 places before a marked one. The next block must be set too.
  HWY_INLINE Bits before(std::size_t block, std::size_t places) const {
    return get(block) >> places | from_word(block * block_words + 1) << (word_bits - places);
  }
  Word word(std::size_t at) const { return words_[at]; }

 private:
  HWY_INLINE Bits from_word(std::size_t at) const {
    Bits bits;
    std::memcpy(&bits, &words_[at], sizeof bits);
    return bits;
  }

  alignas(Bits) std::array<Word, window_bytes / word_bits + block_words> words_;
};

}  // namespace hearsay::log::HWY_NAMESPACE
