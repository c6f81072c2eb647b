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
//
// Invariant: every line before the first `odd` byte is one valid JSON object. The converse is not needed, so
// rare things are odd too: lists that hold lists or objects, exponents, escapes in keys, and extra white
// space.
#pragma once

#include <cstring>

#include "base/unicode.h"
#include "log/formats/scan/grammar.h"
#include "log/input/bytes.h"

namespace hearsay::log::grammar {

class Json {
 public:
  Json(const char* bytes, const BitPlanes& text) : bytes_(bytes), text_(text), strings_(text) {}

  void scan(std::span<const KeyShape> shapes, Stops& stops) {
    classify();
    count_depth();
    check_sequence();
    check_scalars();
    check_escapes();
    const Mask own_keys([&](std::size_t at) { return keys_.after(at) & ~nested_[at]; });
    Mask found([&](std::size_t at) { return breaks_[at]; });
    find_keys(text_, own_keys, key_ends_, shapes, found);
    list_stops(found, odd_, stops);
  }

 private:
  Word line_starts(std::size_t at) const { return breaks_.after(at) | Word{at == 0}; }

  void classify() {
    for (std::size_t at = 0; at < Mask::words; ++at) {
      const Word outside = strings_.outside(at);
      const auto is = [&](char c) { return text_.is(at, c) & outside; };
      const Word open = is('{'), close = is('}'), open_list = is('['), close_list = is(']');
      const Word colon = is(':'), comma = is(','), space = is(' '), line_break = is('\n'),
                 line_return = is('\r');
      opens_[at] = open;
      closes_[at] = close;
      list_opens_[at] = open_list;
      list_closes_[at] = close_list;
      in_list_[at] = open_list | close_list;
      colons_[at] = colon;
      separators_[at] = colon | comma;
      spaces_[at] = space;
      breaks_[at] = line_break;
      returns_[at] = line_return;
      endings_[at] = line_break | line_return;
      scalars_[at] = outside & ~(open | close | open_list | close_list | colon | comma | space | line_break |
                                 line_return);
      odd_[at] = text_.controls(at) & ~(line_break | line_return);
    }
    in_list_.take_parity();
  }

  // The braces of a line's own object are not counted. A digit flips where all lower ones carry or borrow.
  void count_depth() {
    Mask flips([&](std::size_t at) {
      nested_[at] = 0;
      return (opens_[at] & ~line_starts(at)) | (closes_[at] & ~endings_.before(at));
    });
    for (std::size_t digit = 0; digit < 3 && flips.any(); ++digit) {
      Mask ones([&](std::size_t at) { return flips[at]; });
      ones.take_parity();
      for (std::size_t at = 0; at < Mask::words; ++at) {
        nested_[at] |= ones[at];
        flips[at] &= opens_[at] ^ ones[at];
      }
    }
    for (std::size_t at = 0; at < Mask::words; ++at) {
      const Word in_list = in_list_[at];
      odd_[at] |= flips[at] | (endings_[at] & (nested_[at] | in_list)) | (line_starts(at) & ~opens_[at]) |
                  (endings_[at] & ~closes_.after(at) & ~returns_.after(at)) |
                  (returns_.after(at) & ~breaks_[at]) |
                  (in_list & (opens_[at] | closes_[at] | colons_[at] | list_closes_[at])) |
                  (list_opens_[at] & ~in_list);
    }
  }

  void check_sequence() {
    // One space may follow a separator, and then counts as its end.
    const Mask separator_ends([&](std::size_t at) {
      return (separators_[at] & ~spaces_.before(at)) | (spaces_[at] & separators_.after(at));
    });
    const Mask colon_ends([&](std::size_t at) {
      return separator_ends[at] & (colons_[at] | (spaces_[at] & colons_.after(at)));
    });
    const Mask before_key([&](std::size_t at) {
      return (separator_ends[at] & ~colon_ends[at] & ~in_list_[at]) | (opens_[at] & ~closes_.before(at));
    });
    const Mask before_item([&](std::size_t at) {
      return separator_ends[at] | before_key[at] | (list_opens_[at] & ~list_closes_.before(at));
    });
    for (std::size_t at = 0; at < Mask::words; ++at) key_ends_[at] = keys_[at] = before_key.after(at);
    key_ends_.add(strings_.inside);
    const Mask value_ends([&](std::size_t at) {
      odd_[at] |= strings_.backslashes[at] & ~key_ends_[at];
      key_ends_[at] &= ~strings_.inside[at];
      return (strings_.closing(at) & ~key_ends_[at]) | list_closes_[at] |
             (closes_[at] & ~endings_.before(at)) | (scalars_[at] & ~scalars_.before(at));
    });
    for (std::size_t at = 0; at < Mask::words; ++at) {
      const Word starts = strings_.opening(at) | (scalars_[at] & ~scalars_.after(at)) | list_opens_[at] |
                          (opens_[at] & ~line_starts(at));
      const Word after_value = (separators_[at] & ~colons_[at]) | (closes_[at] & ~opens_.after(at)) |
                               (list_closes_[at] & ~list_opens_.after(at));
      odd_[at] |= (starts ^ before_item.after(at)) | (keys_[at] & ~strings_.opening(at)) |
                  (colons_[at] ^ key_ends_.after(at)) | (after_value ^ value_ends.after(at)) |
                  (spaces_[at] & ~separator_ends[at]);
    }
  }

  void check_scalars() {
    const Mask digits([&](std::size_t at) { return text_.digits(at) & scalars_[at]; });
    const Mask points([&](std::size_t at) { return text_.is(at, '.') & scalars_[at]; });
    const Mask signs([&](std::size_t at) { return text_.is(at, '-') & scalars_[at]; });
    Mask fraction_ends([&](std::size_t at) { return points.after(at); });
    fraction_ends.add(digits);
    const Mask words([&](std::size_t at) {
      const Word starts = scalars_[at] & ~scalars_.after(at);
      const Word letters = scalars_[at] & ~(digits[at] | points[at] | signs[at]);
      odd_[at] |= (signs[at] & ~starts) | ((signs[at] | points[at]) & ~digits.before(at)) |
                  (points[at] & (~digits.after(at) | fraction_ends[at])) | (letters & digits.after(at)) |
                  (digits[at] & text_.like(at, 0, 0x0F) & (starts | signs.after(at)) & digits.before(at));
      return letters & starts;
    });
    for_each_mark(words, [&](std::size_t place) {
      const bool is_valid = is_word(bytes_ + place);
      if (!is_valid) mark(odd_, place);
      return is_valid;
    });
  }

  static bool is_word(const char* at) {
    const std::uint64_t word = load_word(at);
    const bool is_false = (word & 0xFFFFFFFFFF) == word_of("false");
    const auto four = static_cast<std::uint32_t>(word);
    const char next = at[4 + (is_false ? 1 : 0)];
    // Sums, since which word stands here cannot be predicted.
    return (int{is_false} + int{four == word_of("true")} + int{four == word_of("null")}) *
               (int{next == ','} + int{next == '}'} + int{next == ']'}) !=
           0;
  }

  void check_escapes() {
    const Mask rare([&](std::size_t at) {
      return strings_.escaped[at] &
             ~(text_.is(at, '"') | text_.is(at, 'n') | text_.is(at, 't') | strings_.backslashes[at]);
    });
    if (!rare.any()) return;
    for_each_mark(rare, [&](std::size_t place) {
      std::string_view escape(bytes_ + place - 1, 6);
      const bool is_valid = take_unicode_escape(escape) ||
                            std::string_view("/bfr").find(bytes_[place]) != std::string_view::npos;
      if (!is_valid) mark(odd_, place);
      return is_valid;
    });
  }

  const char* bytes_;
  const BitPlanes& text_;
  Strings strings_;
  // All of these lie outside strings.
  Mask opens_, closes_, list_opens_, list_closes_, colons_, separators_, spaces_, breaks_, returns_, endings_;
  Mask scalars_;  ///< The bytes of numbers and words.
  Mask in_list_;
  Mask nested_;  ///< Inside an object that is not the line's own.
  Mask keys_;    ///< Their opening quotes.
  Mask key_ends_;
  Mask odd_;
};

}  // namespace hearsay::log::grammar
