// Finds a match and its groups by trying the pattern's choices in their order of preference, which gives the
// match that RE2 gives. On logs nearly every first choice is right, and a run such as \S+ is passed 16 bytes
// at a time. In `(\w+) lock=(\w+)` no space is a \w, so neither run ever has to give a byte back.
//
// Backtracking can take exponential time, so the work is counted. Invariant: whenever a choice is taken back,
// the work so far is at most a constant times the length of the text looked at. Otherwise the search gives
// up, as it does where a class meets a character beyond ASCII, and the caller asks RE2.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "log/patterns/program.h"

namespace hearsay::log {

/// For one search.
class Backtracker {
 public:
  enum class Outcome : std::uint8_t { no_match, match, gave_up };

  Backtracker(const RegexProgram& program, std::string_view text)
      : program_(program), begin_(text.data()), end_(text.data() + text.size()) {}

  Outcome search(std::size_t from);

  std::string_view match() const { return match_; }
  std::string_view group(std::size_t number) const { return {slots_[2 * number], slots_[2 * number + 1]}; }

 private:
  /// What is left to try at a step; for a `save`, the position to restore.
  struct Choice {
    const RegexStep* step;
    const char* at;
    const char* limit;  ///< How far a run may shrink or grow.
  };

  /// Where a search stands. A step that fails leaves `at` null.
  struct Thread {
    const RegexStep* step;
    const char* at;
  };

  const char* first_candidate(const char* at) const;
  Outcome match_at(const char* start);
  const char* pass_text(std::string_view text, const char* at) const;
  const char* pass_run(const RegexStep& step, const char* at, std::uint32_t most);
  const char* pass_greedy(const RegexStep& step, const char* at);
  const char* pass_lazy(const RegexStep& step, const char* at);
  const char* shrink(const RegexStep& step, const char* at, const char* limit);
  const char* grow(const RegexStep& step, const char* at, const char* limit);
  bool holds(Anchor anchor, const char* at) const;
  bool may_follow(const RegexStep& step, const char* at) const;
  void keep(const Choice& choice);
  Thread take_back();
  bool within_budget();

  const RegexProgram& program_;
  const char* begin_;
  const char* end_;
  const char* from_ = nullptr;
  const char* furthest_ = nullptr;
  std::size_t work_ = 0;
  bool gave_up_ = false;
  std::size_t choice_count_ = 0;
  std::string_view match_;
  // Only the parts in use are initialised.
  std::array<const char*, 2 * RegexProgram::most_groups> slots_;
  std::array<Choice, 256> choices_;
};

}  // namespace hearsay::log
