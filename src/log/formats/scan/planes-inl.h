// A block of text as a mask for each of a byte's bits. Any class of bytes is a formula over these.

namespace hearsay::log::HWY_NAMESPACE {

class BitPlanes {
 public:
  /// Reads `block_bytes` bytes.
  HWY_INLINE void read(const char* bytes) { transpose(bytes); }

  /// The bytes that agree with `value` in the given bits.
  HWY_INLINE Bits like(unsigned char value, unsigned char bits) const {
    Bits found = ~Bits{};
#pragma GCC unroll 8
    for (std::size_t bit = 8; bit-- > 0;) {
      if ((bits >> bit & 1) != 0) found &= (value >> bit & 1) != 0 ? planes_[bit] : ~planes_[bit];
    }
    return found;
  }
  HWY_INLINE Bits is(char value) const { return like(value, 0xFF); }
  HWY_INLINE Bits controls() const { return like(0, 0xE0); }
  HWY_INLINE Bits digits() const { return like('0', 0xF8) | like('8', 0xFE); }
  HWY_INLINE Bits beyond_ascii() const { return planes_[7]; }

  /// For a byte that is not known when this is compiled.
  HWY_INLINE Bits is(const SpreadByte& value) const {
    Bits differs{};
#pragma GCC unroll 8
    for (std::size_t bit = 0; bit < 8; ++bit) differs |= planes_[bit] ^ value.words[bit];
    return ~differs;
  }

 private:
#if HWY_TARGET == HWY_AVX3_DL
  // GFNI turns each 8 bytes into a byte of each plane, if they stand in reverse. Three rounds of shuffles
  // then bring together what belongs to one plane, from 2, 4 and all 8 vectors.
  HWY_INLINE void transpose(const char* bytes) {
    static constexpr auto places = [] {
      std::array<std::uint8_t, 128> from{};
      for (std::size_t at = 0; at < from.size(); ++at) from[at] = at % 16 * 8 + at / 16;
      return from;
    }();
    const __m512i reversal =
        _mm512_set4_epi64(0x08090A0B0C0D0E0F, 0x0001020304050607, 0x08090A0B0C0D0E0F, 0x0001020304050607);
    const __m512i identity = _mm512_set1_epi64(static_cast<std::int64_t>(0x8040201008040201));
    std::array<Bits, 8> eights;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < 8; ++at) {
      const __m512i reversed = _mm512_shuffle_epi8(_mm512_loadu_si512(bytes + at * word_bits), reversal);
      eights[at] = Bits(_mm512_gf2p8affine_epi64_epi8(identity, reversed, 0));
    }
#pragma GCC unroll 2
    for (std::size_t half = 0; half < 2; ++half) {
      const __m512i from = _mm512_loadu_si512(&places[half * word_bits]);
      std::array<Bits, 4> twos;
#pragma GCC unroll 4
      for (std::size_t at = 0; at < 4; ++at)
        twos[at] = Bits(_mm512_permutex2var_epi8(__m512i(eights[2 * at]), from, __m512i(eights[2 * at + 1])));
      const std::array fours{low_halves(twos[0], twos[1]), low_halves(twos[2], twos[3]),
                             high_halves(twos[0], twos[1]), high_halves(twos[2], twos[3])};
#pragma GCC unroll 2
      for (std::size_t at = 0; at < 4; at += 2) {
        planes_[4 * half + at] = __builtin_shufflevector(fours[at], fours[at + 1], 0, 1, 4, 5, 8, 9, 12, 13);
        planes_[4 * half + at + 1] =
            __builtin_shufflevector(fours[at], fours[at + 1], 2, 3, 6, 7, 10, 11, 14, 15);
      }
    }
  }
  HWY_INLINE static Bits low_halves(Bits a, Bits b) {
    return __builtin_shufflevector(a, b, 0, 1, 2, 3, 8, 9, 10, 11);
  }
  HWY_INLINE static Bits high_halves(Bits a, Bits b) {
    return __builtin_shufflevector(a, b, 4, 5, 6, 7, 12, 13, 14, 15);
  }
#else
  HWY_INLINE void transpose(const char* bytes) {
    const hn::ScalableTag<std::uint8_t> tag;
    for (std::size_t place = 0; place < block_bytes; place += sizeof(Bits)) {
      const auto vector = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(bytes) + place);
#pragma GCC unroll 8
      for (std::size_t bit = 0; bit < 8; ++bit) {
        hn::StoreMaskBits(tag, hn::TestBit(vector, hn::Set(tag, 1U << bit)),
                          reinterpret_cast<std::uint8_t*>(&planes_[bit]) + place / 8);
      }
    }
  }
#endif

  std::array<Bits, 8> planes_;
};

}  // namespace hearsay::log::HWY_NAMESPACE
