// `after`, `concurrent` and `anywhere`. Events wait on chains (see chain_clocks.h). Events come in causal
// order, so a candidate is after just the waiting events up to its clock on each chain, and concurrent with
// all the rest.
//
// `concurrent` must also look back, at the candidates beyond its own clock. For that each key keeps, for each
// chain, the steps at which the answer for a suffix changes. `anywhere` is the same with one chain and no
// clock.
#include <algorithm>

#include "run/data/chain_map.h"
#include "run/data/keyed_table.h"
#include "run/data/outward.h"

namespace hearsay::run::data {
namespace {

template <class Value>
class ChainWaiters : public OutwardOperator {
 public:
  ChainWaiters(std::uint32_t index, Terms& terms, Gates& gates)
      : OutwardOperator(index, terms, gates),
        has_clocks_(data_.reach != logic::Reach::anywhere),
        clocks_(terms.cascade().alphabet),
        waiters_(terms.seed()) {}

  ChainClocks* clocks() override { return has_clocks_ ? &clocks_ : nullptr; }

  Word prepare(std::uint32_t first) override {
    const Word candidates = input_word(logic::DataFunction::candidate_input, first);
    if (!waiters_.is_large()) return candidates;
    const Word keyed = candidates | input_word(logic::DataFunction::needed_input, first);
    const auto for_each_key = [&](auto&& visit) {
      for_each_bit(&keyed, word_bits, [&](std::size_t bit) {
        for (const Digest key : matcher_.plain_keys(first + bit, true)) visit(key);
      });
    };
    for_each_key([&](Digest key) { waiters_.prefetch_place(0, key); });
    for_each_key([&](Digest key) { waiters_.prefetch_value(0, key); });
    return candidates;
  }

  [[gnu::flatten]] void arrive(std::uint32_t event) override {
    offer_.reset();
    const std::optional<Value> offer = matcher_.offer<Value>({event, event});
    if (!offer) return;
    offer_.emplace(*offer);
    offered_keys_ = matcher_.candidate_keys({event, event});
    for (const Digest key : offered_keys_) {
      Chains* chains = waiters_.find(0, key);
      if (chains == nullptr) continue;
      settle_chains(*chains);
      if (chains->empty()) waiters_.erase(0, key);
    }
  }

  [[gnu::flatten]] void wait(At at, Ticket ticket) override {
    const Value demand = *matcher_.demand<Value>(at);
    const std::span<const Digest> keys = waiting_keys(at);
    ticket = enlist(at, ticket, keys.size(), deadline_of(demand));
    const ChainPosition own = place();
    for (const Digest key : keys) {
      Chains& chains = waiters_.insert(0, key).first;
      const std::size_t index = chains.insert(own);
      chains.value(index).push({ticket.event, ticket.target, own.position, demand});
      if (is_after()) {
        clocks_.retain(own.chain);
      } else {
        chains.head(index) = own;
      }
    }
  }

  void sweep(const std::optional<Closing>& closing) override {
    waiters_.filter([&](std::uint32_t, Digest, Chains& chains) {
      for (std::size_t index = chains.size(); index-- > 0;) {
        chains.value(index).take_if([&](const Waiter<Value>& waiter) {
          if (!sweep_one(waiter, closing)) return false;
          if (is_after()) clocks_.release(chains.head(index).chain);
          return true;
        });
        if (chains.value(index).empty()) chains.erase(index);
      }
      return !chains.empty();
    });
  }

  void serialize(Archive& archive) override {
    archive(matcher_, waiting_, clocks_);
    waiters_.serialize(archive, Carrier::log());
  }

 protected:
  /// For `after` a chain's head is at most its first position, and otherwise at least its last.
  using Chains = ChainMap<WaitList<Value>>;

  bool is_after() const { return data_.reach == logic::Reach::causal; }
  std::uint32_t seen(std::uint32_t chain) const { return has_clocks_ ? clocks_.seen(chain) : 0; }
  ChainPosition place() { return has_clocks_ ? clocks_.place() : ChainPosition{0, 1}; }

  bool has_clocks_;
  ChainClocks clocks_;
  std::optional<Value> offer_;  ///< The current event's, if it is a candidate.
  std::span<const Digest> offered_keys_;

 private:
  void settle_chains(Chains& chains) {
    if (is_after()) {
      return chains.for_each_in_past(clocks_, [&](std::size_t index, std::uint32_t position) {
        settle_range(chains, index, 0, position);
        return true;
      });
    }
    for (std::size_t index = chains.size(); index-- > 0;) {
      const auto [chain, last] = chains.head(index);
      if (const std::uint32_t position = seen(chain); last > position)
        settle_range(chains, index, position, last);
    }
  }

  [[gnu::noinline]] void settle_range(Chains& chains, std::size_t index, std::uint32_t above,
                                      std::uint32_t up_to) {
    WaitList<Value>& list = chains.value(index);
    list.settle(
        above, up_to, [&](const Value& demand) { return matcher_.meets(*offer_, demand); },
        [&](const Waiter<Value>& waiter) {
          settle(waiter.ticket(), Truth::yes);
          if (is_after()) clocks_.release(chains.head(index).chain);
        });
    if (list.empty()) return chains.erase(index);
    chains.head(index).position = is_after() ? list.front().position : list.last_position();
  }

  KeyedTable<Chains> waiters_;
};

template <class Value>
class After final : public ChainWaiters<Value> {
 public:
  using ChainWaiters<Value>::ChainWaiters;

  Answer ask(At at) override {
    return {this->matcher_.template demand<Value>(at) && !this->waiting_keys(at).empty() ? Truth::undecided
                                                                                         : Truth::no};
  }
  void finish() override {
    this->matcher_.check_entries(this->clocks_.size(), this->terms_.batch().count - 1);
  }
};

template <class Value>
class Concurrent final : public ChainWaiters<Value> {
  using ChainWaiters<Value>::clocks_;
  using ChainWaiters<Value>::has_clocks_;
  using ChainWaiters<Value>::matcher_;
  using ChainWaiters<Value>::offer_;
  static constexpr bool is_ordered = std::is_same_v<Value, Decimal>;

 public:
  Concurrent(std::uint32_t index, Terms& terms, Gates& gates)
      : ChainWaiters<Value>(index, terms, gates), candidates_(terms.seed()) {}

  Answer ask(At at) override {
    const std::optional<Value> demand = matcher_.template demand<Value>(at);
    const std::span<const Digest> keys = matcher_.own_keys(at);
    if (!demand || keys.empty()) return {Truth::no};
    if (this->is_own_witness(at)) return {Truth::yes, this->gates_.current()};
    bool is_unsure = false;
    for (const Digest key : keys) {
      ChainMap<Steps>* chains = candidates_.find(0, key);
      for (std::size_t index = chains == nullptr ? 0 : chains->size(); index-- > 0;) {
        const auto [chain, last] = chains->head(index);
        const std::uint32_t position = this->seen(chain);
        if (last <= position) continue;
        if (const Step* step = find_beyond(chains->value(index), position, *demand, is_unsure))
          return {Truth::yes, step->event};
      }
    }
    if (is_unsure) matcher_.refuse_alternatives(at.event);
    return {Truth::undecided};
  }

  void depart(std::uint32_t event) override {
    for (const Digest key : offer_ ? this->offered_keys_ : std::span<const Digest>()) {
      const ChainPosition own = this->place();
      ChainMap<Steps>& chains = candidates_.insert(0, key).first;
      const std::size_t index = chains.insert(own);
      chains.head(index) = own;
      Steps& steps = chains.value(index);
      steps_ -= steps.size();
      add_step(steps, {this->gates_.current(), own.position, *offer_});
      steps_ += steps.size();
    }
    matcher_.check_entries(steps_ + clocks_.size(), event);
  }

  void finish() override {
    matcher_.check_entries(steps_ + clocks_.size(), this->terms_.batch().count - 1);
    if (!is_ordered || !has_clocks_ || steps_ < next_pruning_) return;
    const std::vector<ChainPosition> in_use = clocks_.positions_in_use();
    candidates_.filter([&](std::uint32_t, Digest, ChainMap<Steps>& chains) {
      for (std::size_t index = 0; index < chains.size(); ++index)
        steps_ -= drop_unselectable(chains.value(index), chains.head(index).chain, in_use, false);
      return true;
    });
    next_pruning_ = 2 * steps_ + clocks_.extent();
  }

  void serialize(Archive& archive) override {
    ChainWaiters<Value>::serialize(archive);
    archive(steps_);
    candidates_.serialize(archive, Carrier::log());
  }

 private:
  struct Step {
    EventNumber event = 0;
    std::uint32_t position = 0;
    [[no_unique_address]] Value offer{};

    void serialize(Archive& archive) { archive(event, position, offer); }
  };
  /// The last candidate; each that is better than all later ones; or the last with each value.
  using Steps = boost::container::small_vector<Step, 1>;

  void add_step(Steps& steps, const Step& step) const {
    if constexpr (is_ordered) {
      while (!steps.empty() && steps.back().offer <= step.offer) steps.pop_back();
      if (!has_clocks_ && !steps.empty()) return;
    } else if constexpr (std::is_same_v<Value, Digest>) {
      // One more than the limit is kept, which marks that older ones may be lost.
      const auto same = std::ranges::find(steps, step.offer, &Step::offer);
      if (same != steps.end() || steps.size() > this->terms_.limits().alternatives)
        steps.erase(same != steps.end() ? same : steps.begin());
    } else {
      steps.clear();
    }
    steps.push_back(step);
  }

  const Step* find_beyond(const Steps& steps, std::uint32_t position, const Value& demand,
                          bool& is_unsure) const {
    auto step = std::ranges::upper_bound(steps, position, {}, &Step::position);
    is_unsure |= !is_ordered && step == steps.begin() && steps.size() > this->terms_.limits().alternatives;
    for (; step != steps.end(); ++step) {
      if (matcher_.meets(step->offer, demand)) return &*step;
      if (is_ordered) break;
    }
    return nullptr;
  }

  KeyedTable<ChainMap<Steps>> candidates_;
  std::size_t steps_ = 0;
  std::size_t next_pruning_ = 1024;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_after(std::uint32_t index, Terms& terms, Gates& gates) {
  return make_outward<After>(index, terms, gates);
}

std::unique_ptr<OutwardOperator> make_concurrent(std::uint32_t index, Terms& terms, Gates& gates) {
  return make_outward<Concurrent>(index, terms, gates);
}

}  // namespace hearsay::run::data
