// What the grammars of JSON Lines and logfmt share: strings, and the way through a window.

namespace hearsay::log::HWY_NAMESPACE {

/// A block's text in double quotes, with backslash escapes.
struct Strings {
  HWY_INLINE Bits opening() const { return quotes & inside; }
  HWY_INLINE Bits closing() const { return quotes & ~inside; }
  HWY_INLINE Bits outside() const { return ~(quotes | inside); }

  Bits backslashes;
  Bits escaped;
  Bits quotes;  ///< Those that are not escaped.
  Bits inside;  ///< With the opening quote, without the closing one.
};

class StringFinder {
 public:
  HWY_INLINE Strings read(const BitPlanes& text) {
    const Bits backslashes = text.is('\\');
    // A backslash that is escaped escapes nothing. Each round settles one more of a run of them.
    Bits escapes = backslashes;
    Bits escaped = after(escapes, last_escapes_);
    while (HWY_UNLIKELY(any(escapes ^ (backslashes & ~escaped)))) {
      escapes = backslashes & ~escaped;
      escaped = after(escapes, last_escapes_);
    }
    last_escapes_ = escapes;
    const Bits quotes = text.is('"') & ~escaped;
    return {backslashes, escaped, quotes, parity_(quotes)};
  }

 private:
  Bits last_escapes_;
  Parity parity_;
};

/// What a grammar finds in a block.
struct Findings {
  Bits odd;       ///< Invalid, or just unusual.
  Bits doubtful;  ///< Odd unless Grammar::accepts() them one by one.
  Bits breaks;
  Bits keys;  ///< The first bytes of the records' own keys.
  Bits key_ends;
};

/// Appends the places of a word's marks. It writes a few too many, which spares a branch on their number.
HWY_INLINE std::uint16_t* list_marks(Word marks, std::size_t base, std::uint16_t* next) {
  std::uint16_t* const end = next + std::popcount(marks);
#if HWY_TARGET == HWY_AVX3_DL
  if (HWY_LIKELY(end - next <= 16)) {
    const __m512i numbers = hn::Iota(hn::ScalableTag<std::uint8_t>(), 0).raw;
    // The form that fills with zeros makes AMD's processors wait for the last use of its register.
    const auto chosen = Bits(_mm512_mask_compress_epi8(numbers, marks, numbers));
    const __m256i places = _mm256_cvtepu8_epi16(__m128i(__builtin_shufflevector(chosen, chosen, 0, 1)));
    _mm256_storeu_epi16(next, _mm256_or_si256(places, _mm256_set1_epi16(base)));
    return end;
  }
#endif
  do {
#pragma GCC unroll 3
    for (int written = 0; written < 3; ++written, marks &= marks - 1)
      *next++ = base + std::countr_zero(marks);
  } while (marks != 0);
  return end;
}

/// In short passes, the processor overlaps the waits of one block with the work on the next.
class WindowScan {
 public:
  HWY_INLINE WindowScan(std::string_view text, std::span<const KeyShape> shapes)
      : text_(text.substr(0, window_bytes)), shapes_(shapes), end_(text_.size()) {}

  template <class Grammar>
  HWY_INLINE void run(Stops& stops) {
    transpose();
    find_strings();
    check_blocks<Grammar>();
    check_doubtful<Grammar>();
    list(stops);
  }

 private:
  HWY_INLINE void transpose() {
    std::array<char, block_bytes> last;
    for (std::size_t block = 0; block * block_bytes < text_.size(); ++block) {
      const char* bytes = text_.data() + block * block_bytes;
      if (const std::size_t left = text_.size() - block * block_bytes; HWY_UNLIKELY(left < block_bytes)) {
        last.fill(0);
        bytes = static_cast<const char*>(std::memcpy(last.data(), bytes, left));
      }
      planes_[block].read(bytes);
    }
  }

  HWY_INLINE void find_strings() {
    StringFinder finder{};
    for (std::size_t block = 0; block * block_bytes < text_.size(); ++block)
      strings_[block] = finder.read(planes_[block]);
  }

  template <class Grammar>
  HWY_INLINE void check_blocks() {
    Grammar grammar{};
    std::size_t block = 0;
    for (; block * block_bytes < end_; ++block) {
      const Findings found = grammar.read(planes_[block], strings_[block]);
      breaks_.set(block, found.breaks);
      keys_.set(block, found.keys);
      key_ends_.set(block, found.key_ends);
      doubtful_.set(block, found.doubtful);
      const std::size_t first_word = block * block_words;
      doubtful_words_[first_word / word_bits] |= Word{filled_words(found.doubtful)} << first_word % word_bits;
      if (const unsigned odd_words = filled_words(found.odd); HWY_UNLIKELY(odd_words != 0)) {
        const std::size_t word = std::countr_zero(odd_words);
        end_ = block * block_bytes + word * word_bits + std::countr_zero(found.odd[word]);
      }
    }
    key_ends_.set(block, Bits{});
  }

  template <class Grammar>
  HWY_INLINE void check_doubtful() {
    for_each_bit(doubtful_words_.data(), words_for(end_), [&](std::size_t at) {
      for (Word marks = doubtful_.word(at); marks != 0; marks &= marks - 1) {
        const std::size_t place = at * word_bits + std::countr_zero(marks);
        if (place < end_ && !Grammar::accepts(text_.data() + place)) end_ = place;
      }
    });
  }

  HWY_INLINE void list(Stops& stops) {
    const std::size_t blocks = (end_ + block_bytes - 1) / block_bytes;
    for (std::size_t shape = 0; shape < shapes_.size(); ++shape) {
      for (std::size_t block = 0; block < blocks; ++block) {
        const Bits shaped =
            planes_[block].is(shapes_[shape].first) & key_ends_.before(block, shapes_[shape].size);
        breaks_.set(block, breaks_.get(block) | (keys_.get(block) & shaped));
      }
    }
    std::uint16_t* const first = stops.places.data();
    std::uint16_t* next = first;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < words_for(end_); ++at)
      next = list_marks(breaks_.word(at), at * word_bits, next);
    while (next != first && (next[-1] >= end_ || text_[next[-1]] != '\n')) --next;
    stops.count = next - first;
  }

  std::string_view text_;
  std::span<const KeyShape> shapes_;
  std::size_t end_;  ///< The first odd byte.
  std::array<BitPlanes, window_bytes / block_bytes> planes_;
  std::array<Strings, window_bytes / block_bytes> strings_;
  WindowMask breaks_, keys_, key_ends_, doubtful_;
  std::array<Word, words_for(window_bytes / word_bits)> doubtful_words_{};
};

}  // namespace hearsay::log::HWY_NAMESPACE
