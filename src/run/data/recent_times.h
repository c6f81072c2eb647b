// The candidates of a modality that has a time bound and nothing else. Of those that are old enough only the
// latest matters, so a lifeline keeps its time, and a queue of the times that are still too young.
#pragma once

#include <algorithm>
#include <vector>

#include "run/data/witness_table.h"

namespace hearsay::run::data {

class RecentTimes final : public WitnessTable {
 public:
  static bool suits(const logic::DataOperator& data) {
    return data.bound && data.aggregate == logic::Aggregate::none && data.keys.empty() && !data.other;
  }
  explicit RecentTimes(Matcher& matcher)
      : matcher_(matcher),
        fields_(matcher.terms().fields()),
        bound_(*matcher.data().bound),
        is_process_(!matcher.data().family),
        has_only_lower_limit_(!bound_.most && !bound_.least.is_zero()) {}

  void add(std::uint32_t slot, At candidate) override {
    if (slot >= lifelines_.size()) lifelines_.resize(slot + 1);
    Lifeline& lifeline = lifelines_[slot];
    const Decimal now = fields_.time(candidate.event);
    if (bound_.least.is_zero()) {
      // Here times may fall.
      lifeline.ripe = lifeline.ripe ? std::max(*lifeline.ripe, now) : now;
    } else if (bound_.most || !(lifeline.ripe || lifeline.has_young())) {
      // Doing this for many at once is faster, and a process, unlike each member, can spare the memory.
      if (!is_process_ || lifeline.young.size() >= lifeline.head + slack ||
          !matcher_.has_room_for(young_ + 1))
        ripen(lifeline, now);
      lifeline.young.push_back(now + bound_.least);
      matcher_.check_entries(++young_, candidate.event);
    }
  }

  bool has_witness(std::uint32_t slot, At at) override {
    if (slot >= lifelines_.size()) return false;
    Lifeline& lifeline = lifelines_[slot];
    if (!bound_.most && lifeline.ripe) return true;
    const Decimal now = fields_.time(at.event);
    ripen(lifeline, now);
    return lifeline.ripe && (!bound_.most || *lifeline.ripe >= now - *bound_.most);
  }

  /// Some events of a process, as bits from the event `first`.
  struct Stretch {
    std::uint32_t first = 0;
    Word events = 0;
    Word candidates = 0;
    Word forgets = 0;
  };
  /// With only a lower limit, most events change nothing. Returns those of the stretch before the first that
  /// does, and whether they have a witness.
  std::pair<Word, bool> idle_events(const Stretch& stretch) const {
    if (!is_process_ || !has_only_lower_limit_ || lifelines_.empty()) return {0, false};
    const auto before = [&](Word changes) { return stretch.events & (changes - 1) & ~changes; };
    const Lifeline& lifeline = lifelines_[0];
    if (lifeline.ripe) return {before(stretch.events & stretch.forgets), true};
    if (!lifeline.has_young())
      return {before(stretch.events & (stretch.forgets | stretch.candidates)), false};
    const Word idle = before(stretch.events & stretch.forgets);
    const auto is_early = [&](int bit) {
      return fields_.time(stretch.first + bit) < lifeline.young[lifeline.head];
    };
    if (idle == 0 || is_early(std::bit_width(idle) - 1)) return {idle, false};
    Word late = idle;
    while (is_early(std::countr_zero(late))) late &= late - 1;
    return {idle ^ late, false};
  }

  std::optional<AggregateValue> total(std::uint32_t /*slot*/, Digest /*key*/,
                                      std::uint32_t /*event*/) override {
    return std::nullopt;
  }

  void clear(std::uint32_t slot) override {
    if (slot >= lifelines_.size()) return;
    Lifeline& lifeline = lifelines_[slot];
    young_ -= lifeline.young.size() - std::exchange(lifeline.head, 0);
    lifeline.young.clear();
    lifeline.ripe.reset();
  }

  void serialize(Archive& archive, Carrier carrier) override {
    archive.by_slot(carrier, lifelines_);
    archive(young_);
  }

 private:
  static constexpr std::size_t slack = 32;

  struct Lifeline {
    std::optional<Decimal> ripe;
    std::vector<Decimal> young;  ///< From `head` on, the times at which they are old enough.
    std::size_t head = 0;

    bool has_young() const { return head < young.size(); }
    void serialize(Archive& archive) { archive(ripe, young, head); }
  };

  void ripen(Lifeline& lifeline, Decimal now) {
    const std::size_t first_young = lifeline.head;
    while (lifeline.has_young() && lifeline.young[lifeline.head] <= now) ++lifeline.head;
    if (lifeline.head == first_young) return;
    young_ -= lifeline.head - first_young;
    lifeline.ripe = lifeline.young[lifeline.head - 1] - bound_.least;
    if (lifeline.head < lifeline.young.size() / 2 + slack) return;
    const auto first = lifeline.young.begin();
    lifeline.young.erase(first, first + static_cast<std::ptrdiff_t>(std::exchange(lifeline.head, 0)));
  }

  Matcher& matcher_;
  const FieldValues& fields_;
  logic::Bound bound_;
  bool is_process_;
  bool has_only_lower_limit_;
  std::vector<Lifeline> lifelines_;  ///< By slot.
  std::size_t young_ = 0;
};

}  // namespace hearsay::run::data
