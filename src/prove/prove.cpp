#include "prove/prove.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "prove/models.h"
#include "prove/monitor_step.h"
#include "prove/reduction.h"
#include "translate/pipeline.h"

namespace hearsay::prove {
namespace {

using Kind = Claim::Kind;

/// Only the stages that the claim and the assumptions depend on.
cascade::Cascade cascade_for(logic::Theory theory, Claim claim, const Limits& limits) {
  const auto keep = [&](std::vector<logic::Named>& list, Kind kind) {
    list = claim.kind == kind ? std::vector{list[claim.index]} : std::vector<logic::Named>{};
  };
  keep(theory.rules, Kind::rule);
  keep(theory.finals, Kind::final);
  theory.models.clear();
  return translate::build_cascade(std::move(theory), {.limits = limits});
}

/// Breadth first, so the first witness is a shortest one.
class Search {
 public:
  Search(const logic::Theory& theory, Claim claim, const Options& options)
      : alphabet_(theory.alphabet),
        kind_(claim.kind),
        options_(options),
        cascade_(cascade_for(theory, claim, options.limits)),
        monitor_(cascade_),
        models_(theory, monitor_.bits(), options.limits),
        reduction_(alphabet_, models_),
        seed_(deciding_processes(cascade_)),
        width_(std::max<std::size_t>(1, words_for(models_.end_bit()))),
        states_(width_),
        enabled_(words_for(alphabet_.actions.size())),
        scratch_(width_) {
    models_.start(scratch_.data());
    states_.insert(scratch_.data(), states_.prepare(scratch_.data()));
  }

  Result run() {
    for (std::uint32_t next = 0; next < states_.size();) {
      layer_starts_.push_back(next);
      for (const std::uint32_t layer_end = states_.size(); next < layer_end; ++next) {
        if (refutes(states_[next])) return {Result::Answer::refuted, witness(next), states_.size()};
        // Successors wait a little, so that their slots are on the way from memory together.
        constexpr std::size_t waiting_words = 256;
        if (successors_.size() < waiting_words && next + 1 < layer_end) continue;
        if (!store_successors()) return {Result::Answer::unknown, {}, states_.size()};
      }
    }
    return {Result::Answer::holds, {}, states_.size()};
  }

  bool can_start() { return first_possible(states_[0]).has_value(); }

 private:
  MonitorStep::Outcome try_step(const Word* state, std::uint32_t action) {
    std::copy_n(state, width_, scratch_.begin());
    return monitor_.step(scratch_.data(), action);
  }

  /// Leaves the models' offers in enabled_.
  std::optional<std::uint32_t> first_possible(const Word* state) {
    models_.enabled(state, enabled_.data());
    for (std::uint32_t action = 0; action < alphabet_.actions.size(); ++action) {
      if (get_bit(enabled_.data(), action) && try_step(state, action).allowed) return action;
    }
    return std::nullopt;
  }

  /// Appends the states that the action leads to, and returns whether the rule held.
  bool take(const Word* state, std::uint32_t action) {
    const MonitorStep::Outcome outcome = try_step(state, action);
    if (!outcome.allowed) return true;
    for (const Word word : scratch_) successors_.push_back(word);
    models_.advance(successors_, width_, action);
    return outcome.holds;
  }

  /// Whether a witness ends at this state, or for a rule one event after it. Appends its successors.
  bool refutes(const Word* state) {
    std::span<const std::uint32_t> seed = seed_;
    if (kind_ == Kind::deadlock_free) {
      // A way into a deadlock must disturb every action that is possible now.
      const std::optional<std::uint32_t> possible = first_possible(state);
      if (!possible) return true;
      seed = alphabet_.actions[*possible].processes;
    } else {
      if (kind_ == Kind::final && !try_step(state, monitor_.closing_action()).holds) return true;
      models_.enabled(state, enabled_.data());
    }
    if (options_.reduce) reduction_.restrict(state, seed, enabled_);
    for_each_bit(enabled_.data(), alphabet_.actions.size(), [&](std::uint32_t action) {
      if (!failing_action_ && !take(state, action)) failing_action_ = action;
    });
    return failing_action_.has_value();
  }

  /// False at the limit.
  bool store_successors() {
    hashes_.clear();
    for (std::size_t at = 0; at < successors_.size(); at += width_)
      hashes_.push_back(states_.prepare(&successors_[at]));
    // The limit is there to bound memory, so a wide state counts as several.
    constexpr std::size_t words_per_state = 4;
    const std::size_t weight = (width_ + words_per_state - 1) / words_per_state;
    const std::size_t limit = std::min<std::size_t>(options_.limits.states, UINT32_MAX - 1);
    if (monitor_.words_stored() / words_per_state > limit) return false;
    for (std::size_t k = 0; k < hashes_.size(); ++k) {
      states_.insert(&successors_[k * width_], hashes_[k]);
      if (states_.size() * weight > limit) return false;
    }
    successors_.clear();
    if (options_.progress && ++rounds_ % 64 == 0) options_.progress(states_.size());
    return true;
  }

  std::optional<std::uint32_t> action_between(const Word* from, const Word* to) {
    std::optional<std::uint32_t> found;
    models_.enabled(from, enabled_.data());
    for_each_bit(enabled_.data(), alphabet_.actions.size(), [&](std::uint32_t action) {
      successors_.clear();
      take(from, action);
      for (std::size_t at = 0; at < successors_.size() && !found; at += width_) {
        if (std::equal(to, to + width_, &successors_[at])) found = action;
      }
    });
    return found;
  }

  // No state remembers its parent: looking through the layer before it takes time once, and no memory.
  std::vector<std::uint32_t> witness(std::uint32_t last) {
    std::vector<std::uint32_t> word;
    if (failing_action_) word.push_back(*failing_action_);
    for (std::size_t layer = layer_starts_.size() - 1; layer-- > 0;) {
      std::uint32_t parent = layer_starts_[layer];
      std::optional<std::uint32_t> action;
      while (!(action = action_between(states_[parent], states_[last]))) ++parent;
      word.push_back(*action);
      last = parent;
    }
    std::ranges::reverse(word);
    return word;
  }

  const Alphabet& alphabet_;
  Kind kind_;
  const Options& options_;
  cascade::Cascade cascade_;
  MonitorStep monitor_;
  Models models_;
  Reduction reduction_;
  std::vector<std::uint32_t> seed_;
  std::size_t width_;
  StateSet states_;
  std::vector<std::uint32_t> layer_starts_;
  std::vector<Word> enabled_;
  std::vector<Word> scratch_;
  std::vector<Word> successors_;
  std::vector<std::uint64_t> hashes_;
  std::optional<std::uint32_t> failing_action_;
  std::uint64_t rounds_ = 0;
};

}  // namespace

Result decide(const logic::Theory& theory, Claim claim, const Options& options) {
  logic::require_closed(theory, "prove");
  return Search(theory, claim, options).run();
}

bool allows_an_event(const logic::Theory& theory, const Limits& limits) {
  logic::require_closed(theory, "prove");
  const Options options{.limits = limits};
  return Search(theory, {Kind::deadlock_free}, options).can_start();
}

}  // namespace hearsay::prove
