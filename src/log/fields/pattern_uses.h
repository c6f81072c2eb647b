// Notes which statements' patterns match, and for the others the line that comes nearest.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "log/fields/statement_plan.h"
#include "log/observations.h"

namespace hearsay::log {

/// What it notes of a run depends on that run alone, apart from near lines of patterns that have matched. So
/// the outcome does not depend on which thread reads which run.
class PatternUses {
 public:
  explicit PatternUses(const StatementPlan& plan);

  /// Measuring a text costs more than searching it, so past a file's first runs only a sample is measured.
  void start(std::uint64_t runs_before);

  void note_match(std::uint32_t statement, std::uint32_t search) {
    if (!std::exchange(uses_[statement].matched, true)) --searches_[search].unmatched;
  }
  void note_text(std::uint32_t search, std::string_view text, std::uint64_t line) {
    State& state = searches_[search];
    if (state.unmatched != 0 && (state.texts++ & sample_mask_) == 0) measure(search, text, line);
  }

  /// For each statement.
  const std::vector<PatternUse>& uses() const { return uses_; }

 private:
  struct State {
    std::size_t unmatched = 0;
    std::uint32_t texts = 0;
  };

  [[gnu::noinline]] void measure(std::uint32_t search, std::string_view text, std::uint64_t line);

  const StatementPlan& plan_;
  std::vector<PatternUse> uses_;
  std::vector<State> searches_;
  std::uint32_t sample_mask_ = 0;
  std::vector<std::uint32_t> likeness_;
};

}  // namespace hearsay::log
