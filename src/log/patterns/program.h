// A pattern as steps for the backtracker, with what is known beforehand of where they can succeed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "log/patterns/byte_set.h"
#include "log/patterns/syntax.h"

namespace hearsay::log {

struct RegexStep {
  enum class Kind : std::uint8_t {
    text,
    run,     ///< As many of `members` as there are; no fewer could lead to a match.
    greedy,  ///< The same, and then ever fewer.
    lazy,    ///< As few as allowed, and then ever more.
    anchor,
    save,  ///< Notes the position in the slot `target`.
    fork,  ///< Goes on, and else to `target`.
    jump,
    accept
  };

  Kind kind = Kind::accept;
  Anchor anchor = Anchor::text_start;
  std::uint32_t target = 0;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  std::uint32_t members = 0;    ///< In RegexProgram::sets.
  std::uint32_t followers = 0;  ///< Likewise: the bytes with which the next step may succeed.
  std::string text;
};

struct RegexProgram {
  static constexpr std::size_t most_groups = 32;

  std::vector<RegexStep> steps;
  std::vector<ByteSet> sets;
  std::size_t slots = 0;               ///< The start and the end of each named group.
  ByteSet non_starters;                ///< No match begins with one of these.
  std::optional<Anchor> start_anchor;  ///< The start of the text or of a line, if each match begins there.
  /// If the pattern begins with an unbounded run, its set. A failure there rules out the rest of that run.
  std::optional<std::uint32_t> leading_run;
  std::string required_text;
};

/// Nothing if the pattern is large, or repeats what may be empty, where engines differ.
std::optional<RegexProgram> compile_regex(const RegexNode& tree, std::size_t groups);

}  // namespace hearsay::log
