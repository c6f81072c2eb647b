// The tree of a pattern that RE2 has accepted. What a class or an escape stands for is asked of RE2.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/patterns/byte_set.h"

namespace hearsay::log {

enum class Anchor : std::uint8_t { text_start, text_end, line_start, line_end, word_edge, no_word_edge };

struct RegexNode {
  enum class Kind : std::uint8_t { text, character, anchor, sequence, choice, repeat, group };
  static constexpr std::uint32_t unbounded = ~std::uint32_t{0};

  Kind kind = Kind::sequence;
  std::string text;
  Bytes ascii;  ///< Of a `character`: which of the ASCII characters it may be.
  Anchor anchor = Anchor::text_start;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  bool greedy = true;
  std::uint32_t group = 0;  ///< Its number among the named groups, from 0.
  std::vector<RegexNode> children;
};

/// Nothing for the rare syntax that is left to RE2.
std::optional<RegexNode> parse_regex(std::string_view pattern);

std::string longest_required_text(const RegexNode& node);

}  // namespace hearsay::log
