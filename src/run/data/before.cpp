// `before`. An event's past is a prefix of each chain, so each key keeps, for each chain, the steps at which
// the answer for a prefix changes: the first candidate, each better offer or new total, or each new value.
#include <algorithm>
#include <type_traits>

#include "run/data/chain_map.h"
#include "run/data/keyed_table.h"

namespace hearsay::run::data {
namespace {

template <class Value>
class Before final : public Operator {
  static constexpr bool is_plain = std::is_same_v<Value, Nothing>;
  static constexpr bool folds = std::is_same_v<Value, Decimal>;

 public:
  Before(std::uint32_t index, Terms& terms)
      : terms_(terms),
        matcher_(index, terms),
        clocks_(terms.cascade().alphabet),
        table_(terms.seed()),
        seen_values_(terms.seed()) {}

  void start() override {
    clocks_.start(terms_.batch());
    if (matcher_.is_aggregate())
      terms_.values(matcher_.index()).assign(terms_.batch().count, terms_.empty_value(matcher_.index()));
  }

  void run(const Lanes& lanes) override {
    for (std::uint32_t bit = 0; bit < lanes.count; ++bit) {
      const At at = lanes.at(bit);
      clocks_.enter(at.event);
      matcher_.prefetch(table_, at.event);
      if (lanes.needed().bit(bit) && matcher_.is_aggregate()) {
        add_up(at);
      } else if (lanes.needed().bit(bit)) {
        or_bit(lanes.outputs[0], bit, has_witness(at));
      }
      if (lanes.candidate().bit(bit)) add(at);
      clocks_.leave();
      matcher_.check_entries(steps_ + clocks_.size(), at.event);
    }
  }

  void finish() override {
    clocks_.finish();
    if constexpr (folds) {
      if (steps_ >= next_pruning_) prune();
    }
  }

  void serialize(Archive& archive) override {
    archive(matcher_, clocks_, steps_);
    table_.serialize(archive, Carrier::log());
    seen_values_.serialize(archive, Carrier::log());
  }

 private:
  struct Step {
    std::uint32_t position = 0;
    Value value{};

    void serialize(Archive& archive) { archive(position, value); }
  };
  /// For a plain `before`, the chain's head says all.
  using Steps = std::conditional_t<is_plain, Nothing, boost::container::small_vector<Step, 1>>;

  void add(At at) {
    const std::optional<Value> offer = matcher_.offer<Value>(at);
    if (!offer) return;
    for (const Digest key : matcher_.candidate_keys(at)) {
      ChainMap<Steps>& chains = table_.insert(0, key).first;
      // Whoever sees this candidate also sees the one in its past.
      if (is_plain && has_any_in_past(chains)) continue;
      const ChainPosition place = clocks_.place();
      const std::size_t known = chains.size();
      Steps& steps = chains.value(chains.insert(place));
      if constexpr (is_plain) {
        steps_ += chains.size() - known;
      } else if (const std::optional<Value> value = next_value(key, place.chain, steps, *offer)) {
        steps.push_back({place.position, *value});
        ++steps_;
      }
    }
  }

  bool has_any_in_past(ChainMap<Steps>& chains) const {
    bool found = false;
    chains.for_each_in_past(clocks_, [&](std::size_t, std::uint32_t) { return !(found = true); });
    return found;
  }

  /// Nothing if the offer changes no answer.
  std::optional<Value> next_value([[maybe_unused]] Digest key, [[maybe_unused]] std::uint32_t chain,
                                  const Steps& steps, Value offer) {
    if constexpr (folds) {
      if (steps.empty()) return offer;
      const Decimal total = matcher_.fold(steps.back().value, offer);
      return total == steps.back().value ? std::nullopt : std::optional(total);
    } else if (matcher_.is_aggregate()) {
      const Digest triple =
          Digest::of_pair(Digest::of_pair(key, offer, terms_.seed()), {chain}, terms_.seed());
      return seen_values_.insert(0, triple).second ? std::optional(offer) : std::nullopt;
    } else {
      // One more than the limit, which marks where the list stops being complete.
      const bool is_full = steps.size() > terms_.limits().alternatives;
      return is_full || std::ranges::find(steps, offer, &Step::value) != steps.end() ? std::nullopt
                                                                                     : std::optional(offer);
    }
  }

  static std::span<const Step> up_to(const Steps& steps, std::uint32_t position) {
    const std::span<const Step> all(steps.data(), steps.size());
    return {all.begin(), all.back().position <= position
                             ? all.end()
                             : std::ranges::upper_bound(all, position, {}, &Step::position)};
  }

  bool has_witness(At at) {
    const std::optional<Value> demand = matcher_.demand<Value>(at);
    if (!demand) return false;
    bool found = false;
    bool is_unsure = false;
    for (const Digest key : matcher_.own_keys(at)) {
      ChainMap<Steps>* chains = table_.find(0, key);
      if (chains == nullptr) continue;
      chains->for_each_in_past(
          clocks_, [&]([[maybe_unused]] std::size_t index, [[maybe_unused]] std::uint32_t seen) {
            if constexpr (is_plain) {
              found = true;
            } else {
              const std::span<const Step> past = up_to(chains->value(index), seen);
              found = std::ranges::any_of(folds ? past.last(1) : past, [&](const Step& step) {
                return matcher_.meets(step.value, *demand);
              });
              is_unsure |= !folds && past.size() > terms_.limits().alternatives;
            }
            return !found;
          });
      if (found) return true;
    }
    if (is_unsure) matcher_.refuse_alternatives(at.event);
    return false;
  }

  void add_up([[maybe_unused]] At at) {
    if constexpr (!is_plain) {
      const std::span<const Digest> keys = matcher_.own_keys(at);
      ChainMap<Steps>* chains = keys.empty() ? nullptr : table_.find(0, keys[0]);
      if (chains == nullptr) return;
      std::optional<Decimal>& total = terms_.values(matcher_.index())[at.lane].number;
      pasts_.clear();
      chains->for_each_in_past(clocks_, [&](std::size_t index, std::uint32_t seen) {
        pasts_.push_back(up_to(chains->value(index), seen));
        return true;
      });
      if constexpr (folds) {
        for (const std::span<const Step> past : pasts_)
          total = total ? matcher_.fold(*total, past.back().value) : past.back().value;
      } else {
        total = Decimal::of(count_values());
      }
    }
  }

  std::size_t count_values() {
    if (pasts_.size() == 1) return pasts_[0].size();
    values_.clear();
    for (const std::span<const Step> past : pasts_) {
      for (const Step& step : past) values_.push_back(step.value);
    }
    std::ranges::sort(values_);
    return std::unique(values_.begin(), values_.end()) - values_.begin();
  }

  // Times and totals change at every candidate, but only a step that some clock still points into can be read
  // again.
  void prune() {
    const std::vector<ChainPosition> in_use = clocks_.positions_in_use();
    table_.filter([&](std::uint32_t, Digest, ChainMap<Steps>& chains) {
      for (std::size_t index = 0; index < chains.size(); ++index) {
        steps_ -= drop_unselectable(chains.value(index), chains.head(index).chain, in_use, true);
        chains.head(index).position = chains.value(index)[0].position;
      }
      return true;
    });
    next_pruning_ = 2 * steps_ + clocks_.extent() + first_pruning;
  }

  static constexpr std::size_t first_pruning = 1024;

  Terms& terms_;
  Matcher matcher_;
  ChainClocks clocks_;
  KeyedTable<ChainMap<Steps>> table_;
  KeyedTable<Nothing> seen_values_;  ///< For `distinct`: each key, value and chain.
  std::size_t steps_ = 0;
  std::size_t next_pruning_ = first_pruning;
  std::vector<std::span<const Step>> pasts_;
  std::vector<Value> values_;
};

}  // namespace

std::unique_ptr<Operator> make_before(std::uint32_t index, Terms& terms) {
  return Matcher(index, terms).dispatch([&]<class Value>() -> std::unique_ptr<Operator> {
    return std::make_unique<Before<Value>>(index, terms);
  });
}

}  // namespace hearsay::run::data
