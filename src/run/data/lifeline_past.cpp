// `previously`, `once`, `earlier` and `since` on a process or on each member. They differ only in whether an
// event is added before or after it looks, and in when the lifeline's candidates are forgotten.
#include "run/data/operator.h"
#include "run/data/recent_times.h"

namespace hearsay::run::data {
namespace {

/// Naming the very class of the table lets its functions be inlined.
template <class Table>
class LifelinePast final : public Operator {
 public:
  LifelinePast(std::uint32_t index, Terms& terms)
      : terms_(terms),
        matcher_(index, terms),
        data_(matcher_.data()),
        table_(make_table()),
        may_match_itself_(data_.reflexive && !matcher_.is_aggregate() &&
                          (!data_.keys.empty() || data_.other)) {}

  void start() override {
    const order::Batch& batch = terms_.batch();
    on_ = data_.family ? nullptr : batch.on.column(data_.carrier.index);
    if (data_.family) ended_ = batch.families[*data_.family].ended;
    if (!matcher_.is_aggregate()) return;
    const std::size_t lanes = data_.family ? batch.families[*data_.family].members.size() : batch.count;
    terms_.values(matcher_.index()).assign(lanes, terms_.empty_value(matcher_.index()));
  }

  [[gnu::flatten]] void run(const Lanes& lanes) override {
    if (table_->is_large()) prefetch(lanes);
    for (std::uint32_t base = 0; base < lanes.count; base += word_bits) {
      const Word found = run_word(lanes, base);
      if (!matcher_.is_aggregate()) lanes.outputs[0][base / word_bits] = found;
    }
  }

  void finish() override { free_ended_before(UINT32_MAX); }

  void serialize(Archive& archive) override {
    archive(matcher_);
    table_->serialize(archive, data_.carrier);
  }

 private:
  std::unique_ptr<Table> make_table() {
    if constexpr (std::is_abstract_v<Table>) {
      return make_witness_table(matcher_);
    } else {
      return std::make_unique<Table>(matcher_);
    }
  }

  /// Takes the 64 lanes from `base`, and returns those that have a witness.
  Word run_word(const Lanes& lanes, std::uint32_t base) {
    const std::size_t count = std::min<std::size_t>(word_bits, lanes.count - base);
    const Word needed = lanes.needed()[base / word_bits];
    const Word candidate = lanes.candidate()[base / word_bits];
    const Word forgets = data_.reach == logic::Reach::step ? ~Word{0} : ~lanes.held()[base / word_bits];
    const Word on = on_ == nullptr ? low_bits(count) : get_bits(on_, lanes.first_lane + base, count);
    const bool is_reflexive = data_.reflexive;
    Word found = 0;
    for (Word rest = (needed | candidate | forgets) & on; rest != 0; rest &= rest - 1) {
      if constexpr (std::is_same_v<Table, RecentTimes>) {
        const auto [idle, has_witness] =
            table_->idle_events({lanes.first_lane + base, rest, candidate, forgets});
        found |= has_witness ? needed & idle : 0;
        rest ^= idle;
        if (rest == 0) break;
      }
      const Word mask = rest & -rest;
      const std::uint32_t bit = base + std::countr_zero(rest);
      const At at = lanes.at(bit);
      free_ended_before(at.event);
      const std::uint32_t slot = lanes.slot(bit);
      const auto ask = [&] { found |= mask & (Word{0} - Word{look(lanes, bit, slot, at)}); };
      if (!is_reflexive && (needed & mask) != 0) ask();
      if ((forgets & mask) != 0) table_->clear(slot);
      if ((candidate & mask) != 0) table_->add(slot, at);
      if (is_reflexive && (needed & mask) != 0) ask();
    }
    return found;
  }

  void prefetch(const Lanes& lanes) const {
    lanes.for_each([&](std::size_t word) { return lanes.candidate()[word]; },
                   [&](std::uint32_t bit) {
                     for (const Digest key : matcher_.plain_keys(lanes.at(bit).event, true))
                       table_->prefetch(lanes.slot(bit), key);
                   });
  }

  void free_ended_before(std::uint32_t event) {
    for (; !ended_.empty() && ended_[0].event < event; ended_ = ended_.subspan(1))
      table_->clear(ended_[0].slot);
  }

  /// Whether the event has a witness. An aggregate has none, and gives its value instead.
  bool look(const Lanes& lanes, std::uint32_t bit, std::uint32_t slot, At at) {
    if constexpr (std::is_abstract_v<Table>) {
      if (matcher_.is_aggregate()) {
        add_up(slot, at);
        return false;
      }
      if (may_match_itself_ && lanes.candidate().bit(bit))
        or_bit(lanes.outputs[1], bit, matcher_.matches_itself(at));
    }
    return table_->has_witness(slot, at);
  }

  [[gnu::noinline]] void add_up(std::uint32_t slot, At at) {
    for (const Digest key : matcher_.own_keys(at)) {
      if (const auto value = table_->total(slot, key, at.event))
        terms_.values(matcher_.index())[at.lane] = *value;
    }
  }

  Terms& terms_;
  Matcher matcher_;
  const logic::DataOperator& data_;
  std::unique_ptr<Table> table_;
  bool may_match_itself_;
  const Word* on_ = nullptr;
  std::span<const order::Link> ended_;  ///< The batch's members that end and are not yet freed.
};

}  // namespace

std::unique_ptr<Operator> make_lifeline_past(std::uint32_t index, Terms& terms) {
  if (RecentTimes::suits(terms.cascade().data.operators[index]))
    return std::make_unique<LifelinePast<RecentTimes>>(index, terms);
  return std::make_unique<LifelinePast<WitnessTable>>(index, terms);
}

}  // namespace hearsay::run::data
