#include "log/fields/pattern_uses.h"

#include <bit>

#include "base/text.h"

namespace hearsay::log {

PatternUses::PatternUses(const StatementPlan& plan) : plan_(plan), uses_(plan.patterns.size()) {
  for (const Search& search : plan.searches) searches_.push_back({search.statements.size(), 0});
}

void PatternUses::start(std::uint64_t runs_before) {
  constexpr std::uint64_t thorough_runs = 8;
  constexpr std::size_t few_patterns = 128;
  // A measure's cost grows with the patterns, so with very many the sample is thinner.
  const std::size_t thinning = std::bit_ceil(uses_.size() / few_patterns + 1);
  sample_mask_ = (runs_before < thorough_runs ? thinning : 128 * thinning) - 1;
  for (PatternUse& use : uses_) use.nearest.reset();
  for (State& state : searches_) state.texts = 0;
}

void PatternUses::measure(std::uint32_t search, std::string_view text, std::uint64_t line) {
  constexpr std::size_t most_shown = 240;
  const std::vector<std::uint32_t>& statements = plan_.searches[search].statements;
  plan_.searches[search].likeness.measure(text, likeness_);
  for (std::size_t pattern = 0; pattern < statements.size(); ++pattern) {
    PatternUse& use = uses_[statements[pattern]];
    if (use.matched || (use.nearest && use.nearest->likeness >= likeness_[pattern])) continue;
    use.nearest = NearLine{"", line, shortened(text, most_shown), likeness_[pattern]};
  }
}

}  // namespace hearsay::log
