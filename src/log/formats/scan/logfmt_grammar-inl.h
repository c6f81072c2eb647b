// logfmt, checked in the way that json_grammar-inl.h explains.
//
// Invariant: every line before the first odd byte is a record, which the plain reader would split alike. Odd
// are lines that do not begin with a pair, control characters, and quotes or backslashes in a bare value.

namespace hearsay::log::HWY_NAMESPACE {

class LogfmtGrammar {
 public:
  HWY_INLINE Findings read(const BitPlanes& text, const Strings& strings) {
    const Bits outside = strings.outside();
    const Bits breaks = text.is('\n') & outside;
    const Bits gaps = (text.is(' ') | text.is('\r') | breaks) & outside;
    const Bits signs = text.is('=') & outside;
    const Bits key_bytes = outside & ~(gaps | signs);
    const Bits line_starts = ~within_lines_(~breaks);
    const Bits keys = ~within_pairs_(~gaps) & ~gaps;
    const Bits key_ends = key_ends_(keys, key_bytes) & ~key_bytes;
    const Bits first_key_ends = first_key_ends_(line_starts, key_bytes) & ~key_bytes;
    // A byte-order mark is the only thing beyond ASCII that need begin a line.
    const Bits odd = (text.controls() & ~gaps) | (strings.backslashes & outside) |
                     (line_starts & text.beyond_ascii()) | (keys & ~key_bytes) | (first_key_ends & ~signs) |
                     (strings.opening() & ~after_pair_signs_(key_ends & signs)) |
                     (after_closing_(strings.closing()) & ~gaps);
    return {odd, Bits{}, breaks, keys, key_ends};
  }

  static bool accepts(const char* /*at*/) { return false; }

 private:
  After within_lines_, within_pairs_, after_pair_signs_, after_closing_;
  Sum key_ends_, first_key_ends_;
};

}  // namespace hearsay::log::HWY_NAMESPACE
