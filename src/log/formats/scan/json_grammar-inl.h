// JSON Lines, checked with no branch that depends on the order or the presence of keys.
//
// Most of JSON's grammar says what may follow what, and so is an equation between a mask and a shifted one:
//
//   text                {"a":[1,"b"],"c":2}
//   a key is expected   .1...........1.....   after { and after a comma outside lists
//   a value is expected .....11.1........1.   after : and [ and after a comma in a list
//
// Something must start at exactly those places. Strings and lists are the parity of their delimiters, the
// depth of objects is a binary counter with a mask for each digit, and a key's end is found by addition.
// No equation looks ahead, so one pass over the blocks does it all.
//
// Invariant: every line before the first odd byte is one valid JSON object. The converse is not needed, so
// rare things are odd too: lists that hold lists or objects, exponents, escapes in keys, and extra white
// space.

namespace hearsay::log::HWY_NAMESPACE {

class JsonGrammar {
 public:
  HWY_INLINE Findings read(const BitPlanes& text, const Strings& strings) {
    strings_ = strings;
    classify(text);
    check_lines();
    const Bits nested = count_depth();
    const Bits keys = check_starts();
    // One addition serves keys and fractions, whose runs touch only where the line is odd already.
    const Bits after_points = after_points_(points_);
    const Bits sum = run_ends_(keys | after_points, strings_.inside | digits_);
    const Bits key_ends = sum & strings_.closing();
    odd_ |= strings_.backslashes & ~sum;
    check_ends(key_ends);
    const Bits words = check_scalars(text, after_points, sum);
    const Bits rare_escapes =
        strings_.escaped & ~(text.is('"') | text.is('n') | text.is('t') | strings_.backslashes);
    return {odd_, words | rare_escapes, breaks_, after_keys_(keys & ~nested), key_ends};
  }

  /// A word, or what follows a backslash.
  static bool accepts(const char* at) {
    if (at[-1] == '\\') [[unlikely]] {
      std::string_view escape(at - 1, 6);
      return take_unicode_escape(escape) || std::string_view("/bfr").find(*at) != std::string_view::npos;
    }
    const std::uint64_t word = load_word(at);
    const bool is_false = (word & 0xFFFFFFFFFF) == word_of("false");
    const auto four = static_cast<std::uint32_t>(word);
    const char next = at[4 + (is_false ? 1 : 0)];
    // Sums, since which word stands here cannot be predicted.
    return (int{is_false} + int{four == word_of("true")} + int{four == word_of("null")}) *
               (int{next == ','} + int{next == '}'} + int{next == ']'}) !=
           0;
  }

 private:
  HWY_INLINE void classify(const BitPlanes& text) {
    const Bits outside = strings_.outside();
    opens_ = text.is('{') & outside;
    closes_ = text.is('}') & outside;
    list_opens_ = text.is('[') & outside;
    list_closes_ = text.is(']') & outside;
    colons_ = text.is(':') & outside;
    commas_ = text.is(',') & outside;
    spaces_ = text.is(' ') & outside;
    breaks_ = text.is('\n') & outside;
    returns_ = text.is('\r') & outside;
    scalars_ = outside & ~(text.controls() | opens_ | closes_ | list_opens_ | list_closes_ | colons_ |
                           commas_ | spaces_);
    digits_ = text.digits() & outside;
    points_ = text.is('.') & outside;
    odd_ = text.controls() & ~(breaks_ | returns_);
    in_list_ = list_parity_(list_opens_ | list_closes_);
    odd_ |= (in_list_ & (opens_ | closes_ | colons_ | list_closes_)) | (list_opens_ & ~in_list_);
    after_open_ = after_opens_(opens_);
    after_close_ = after_closes_(closes_);
    after_list_open_ = after_list_opens_(list_opens_);
    after_scalar_ = after_scalars_(scalars_);
  }

  HWY_INLINE void check_lines() {
    const Bits line_starts = ~within_lines_(~breaks_);
    const Bits after_return = after_returns_(returns_);
    endings_ = returns_ | (breaks_ & ~after_return);
    inner_opens_ = opens_ & ~line_starts;
    odd_ |= (line_starts & ~opens_) | (after_return & ~breaks_) | (endings_ & ~after_close_);
  }

  // Returns the bytes inside an object that is not the line's own. Braces count at the byte after them, where
  // it is known whether they end the line. A digit flips where all lower ones carry or borrow.
  HWY_INLINE Bits count_depth() {
    const Bits rises = after_inner_opens_(inner_opens_);
    Bits flips = rises | (after_close_ & ~endings_);
    Bits nested = depth_[0](flips);
    flips &= rises ^ nested;
    if (any(flips) || depth_[1].is_odd() || depth_[2].is_odd()) {
#pragma GCC unroll 2
      for (std::size_t digit = 1; digit < 3; ++digit) {
        const Bits ones = depth_[digit](flips);
        nested |= ones;
        flips &= rises ^ ones;
      }
    }
    odd_ |= flips | (endings_ & nested);
    return nested;
  }

  // Returns the opening quotes of keys. One space may follow a separator.
  HWY_INLINE Bits check_starts() {
    const Bits after_colon = after_colons_(colons_);
    const Bits after_comma = after_commas_(commas_);
    const Bits values = (after_colon & ~spaces_) | after_colon_spaces_(after_colon & spaces_);
    const Bits items = (after_comma & ~spaces_) | after_comma_spaces_(after_comma & spaces_);
    const Bits was_in_list = in_list_ ^ (list_opens_ | list_closes_);
    const Bits keys = (items & ~was_in_list) | (after_open_ & ~closes_);
    const Bits expected = values | items | keys | (after_list_open_ & ~list_closes_);
    const Bits starts = strings_.opening() | (scalars_ & ~after_scalar_) | list_opens_ | inner_opens_;
    odd_ |= (starts ^ expected) | (keys & ~strings_.opening()) | (spaces_ & ~(after_colon | after_comma));
    return keys;
  }

  HWY_INLINE void check_ends(Bits key_ends) {
    const Bits after_value = after_values_((strings_.closing() & ~key_ends) | list_closes_) | after_close_ |
                             (after_scalar_ & ~scalars_);
    const Bits needs_value =
        commas_ | (closes_ & ~after_open_) | (list_closes_ & ~after_list_open_) | endings_;
    odd_ |= (colons_ ^ after_key_ends_(key_ends)) | (after_value ^ needs_value);
  }

  // Returns the first letters of words.
  HWY_INLINE Bits check_scalars(const BitPlanes& text, Bits after_points, Bits fraction_ends) {
    const Bits starts = scalars_ & ~after_scalar_;
    const Bits signs = text.is('-') & scalars_;
    const Bits letters = scalars_ & ~(digits_ | points_ | signs);
    const Bits after_digit = after_digits_(digits_);
    const Bits after_sign = after_signs_(signs);
    const Bits leading_zeros = text.is('0') & (starts | after_sign);
    odd_ |= (signs & ~starts) | ((after_sign | after_points) & ~digits_) |
            (points_ & (~after_digit | fraction_ends)) | (letters & after_digit) |
            (after_leading_zeros_(leading_zeros) & digits_);
    return letters & starts;
  }

  Strings strings_;
  // Of the current block. All of these lie outside strings.
  Bits opens_, closes_, list_opens_, list_closes_, colons_, commas_, spaces_, breaks_, returns_, digits_,
      points_;
  Bits scalars_;      ///< The bytes of numbers and words.
  Bits endings_;      ///< The first byte of each LF or CR LF.
  Bits inner_opens_;  ///< Not of the line's own object.
  Bits in_list_, after_open_, after_close_, after_list_open_, after_scalar_, odd_;

  // What passes from block to block.
  After within_lines_, after_returns_, after_opens_, after_inner_opens_, after_closes_, after_list_opens_,
      after_colons_, after_commas_, after_colon_spaces_, after_comma_spaces_, after_keys_, after_key_ends_,
      after_values_, after_scalars_, after_digits_, after_points_, after_signs_, after_leading_zeros_;
  Parity list_parity_;
  std::array<Parity, 3> depth_;
  Sum run_ends_;
};

}  // namespace hearsay::log::HWY_NAMESPACE
