// Candidates within a window of time, on a lifeline whose times do not fall.
//
// Under each key they stand in a queue, oldest first, in up to four parts:
//
//     [0, head) too old   [head, split) front   [split, ripe) back   [ripe, end) too young
//
// Invariant: a value in the front is the total of itself and the rest of the front, and `back` is the total
// of the back. So the window's total is one fold, and when the front runs out the back is folded from the
// right to become the new front. Each candidate is folded twice however wide the window is, and nothing is
// ever subtracted, so `min`, `max` and sums of doubles stay right. With the values 1 2 3 in the front, it
// holds 6 5 3.
#include <algorithm>
#include <cassert>
#include <type_traits>

#include "run/data/keyed_table.h"
#include "run/data/witness_table.h"

namespace hearsay::run::data {
namespace {

template <class Value>
struct Window {
  struct Entry {
    Decimal time;
    [[no_unique_address]] Value value;

    void serialize(Archive& archive) { archive(time, value); }
  };

  std::vector<Entry> entries;
  std::uint32_t head = 0;
  std::uint32_t split = 0;
  std::uint32_t ripe = 0;
  std::optional<Decimal> back;  ///< For `distinct`, the whole window's count.

  void serialize(Archive& archive) { archive(entries, head, split, ripe, back); }
};

/// The value is Nothing for a modality, AggregateValue for `last`, Digest for `distinct`, and else Decimal.
template <class Value>
class WindowTable final : public WitnessTable {
  static constexpr bool folds = std::is_same_v<Value, Decimal>;
  static constexpr bool counts_values = std::is_same_v<Value, Digest>;

 public:
  explicit WindowTable(Matcher& matcher)
      : matcher_(matcher),
        bound_(*matcher.data().bound),
        table_(matcher.terms().seed()),
        occurrences_(matcher.terms().seed()) {}

  void add(std::uint32_t slot, At candidate) override {
    const std::optional<Value> value = value_of(candidate);
    if (!value) return;
    const Decimal now = matcher_.terms().fields().time(candidate.event);
    if (slot >= latest_.size()) latest_.resize(slot + 1);
    latest_[slot] = now;
    for (const Digest key : matcher_.candidate_keys(candidate)) {
      Window<Value>& window = table_.insert(slot, key).first;
      window.entries.push_back({now, *value});
      ++entries_;
      advance(slot, key, window, now);
    }
    if (table_.size() >= next_sweep_) sweep();
    matcher_.check_entries(entries_ + occurrences_.size(), candidate.event);
  }

  bool has_witness(std::uint32_t slot, At at) override {
    return std::ranges::any_of(matcher_.own_keys(at), [&](Digest key) {
      const Window<Value>* window = current(slot, key, at.event);
      return window != nullptr && window->ripe != window->head;
    });
  }

  std::optional<AggregateValue> total(std::uint32_t slot, Digest key, std::uint32_t event) override {
    const Window<Value>* window = current(slot, key, event);
    if (window == nullptr) return std::nullopt;
    if constexpr (std::is_same_v<Value, AggregateValue>) {
      if (window->ripe != window->head) return window->entries[window->ripe - 1].value;
    } else if constexpr (folds) {
      if (window->head < window->split)
        return AggregateValue{folded(window->back, window->entries[window->head].value)};
    }
    return window->back ? std::optional(AggregateValue{window->back}) : std::nullopt;
  }

  void clear(std::uint32_t slot) override {
    table_.drain(
        slot, [&](Digest, const Window<Value>& window) { entries_ -= window.entries.size() - window.head; });
    occurrences_.drain(slot);
  }

  void serialize(Archive& archive, Carrier carrier) override {
    table_.serialize(archive, carrier);
    occurrences_.serialize(archive, carrier);
    archive.by_slot(carrier, latest_);
    archive(entries_);
  }

 private:
  std::optional<Value> value_of(At candidate) {
    if constexpr (std::is_same_v<Value, AggregateValue>) {
      return latest_value(matcher_, candidate);
    } else {
      return matcher_.offer<Value>(candidate);
    }
  }

  Decimal folded(const std::optional<Decimal>& total, Decimal value) const {
    return total ? matcher_.fold(*total, value) : value;
  }

  const Window<Value>* current(std::uint32_t slot, Digest key, std::uint32_t event) {
    Window<Value>* window = table_.find(slot, key);
    if (window != nullptr) advance(slot, key, *window, matcher_.terms().fields().time(event));
    return window;
  }

  void advance(std::uint32_t slot, Digest key, Window<Value>& window, Decimal now) {
    const std::uint32_t old_head = window.head;
    for (const Decimal youngest = now - bound_.least;
         window.ripe < window.entries.size() && window.entries[window.ripe].time <= youngest; ++window.ripe) {
      enter(slot, key, window, window.entries[window.ripe].value);
    }
    if constexpr (folds || counts_values) {
      // With no upper limit nothing leaves, so the total is all that is needed.
      if (!bound_.most) window.head = window.split = window.ripe;
    } else if (window.ripe > window.head) {
      window.head = window.ripe - 1;  // The latest is the last to leave.
    }
    if (bound_.most) {
      for (const Decimal oldest = now - *bound_.most;
           window.head < window.ripe && window.entries[window.head].time < oldest; ++window.head) {
        leave(slot, key, window);
      }
    }
    entries_ -= window.head - old_head;
    window.split = std::max(window.split, window.head);
    assert(window.head <= window.split && window.split <= window.ripe &&
           window.ripe <= window.entries.size());
    constexpr std::size_t slack = 16;
    if (window.head < window.entries.size() / 2 + slack) return;
    window.entries.erase(window.entries.begin(), window.entries.begin() + window.head);
    window.split -= window.head;
    window.ripe -= std::exchange(window.head, 0);
  }

  void enter([[maybe_unused]] std::uint32_t slot, [[maybe_unused]] Digest key, Window<Value>& window,
             const Value& value) {
    if constexpr (folds) {
      window.back = folded(window.back, value);
    } else if constexpr (counts_values) {
      if (occurrences_.insert(slot, Digest::of_pair(key, value, matcher_.terms().seed())).first++ == 0)
        window.back = folded(window.back, Decimal::of(1));
    }
  }

  void leave([[maybe_unused]] std::uint32_t slot, [[maybe_unused]] Digest key, Window<Value>& window) {
    if constexpr (folds) {
      if (window.head < window.split) return;
      for (std::uint32_t at = window.ripe - 1; at > window.head + 1; --at) {
        window.entries[at - 1].value = matcher_.fold(window.entries[at - 1].value, window.entries[at].value);
      }
      window.split = window.ripe;
      window.back.reset();
    } else if constexpr (counts_values) {
      const Digest pair = Digest::of_pair(key, window.entries[window.head].value, matcher_.terms().seed());
      if (--*occurrences_.find(slot, pair) != 0) return;
      occurrences_.erase(slot, pair);
      window.back = *window.back - Decimal::of(1);
    }
  }

  // Frees the keys whose windows have emptied. It runs when the keys have doubled, so it costs little for
  // each.
  void sweep() {
    if (bound_.most) {
      table_.filter([&](std::uint32_t slot, Digest key, Window<Value>& window) {
        advance(slot, key, window, latest_[slot]);
        return window.head != window.entries.size();
      });
    }
    next_sweep_ = 2 * table_.size() + first_sweep;
  }

  static constexpr std::size_t first_sweep = 256;

  Matcher& matcher_;
  logic::Bound bound_;
  KeyedTable<Window<Value>> table_;
  KeyedTable<std::uint32_t> occurrences_;  ///< For `distinct`: of each key and value, in the window.
  std::vector<Decimal> latest_;            ///< By slot: the time of its last candidate.
  std::size_t entries_ = 0;
  std::size_t next_sweep_ = first_sweep;
};

}  // namespace

std::unique_ptr<WitnessTable> make_window_table(Matcher& matcher) {
  switch (matcher.data().aggregate) {
    case logic::Aggregate::none: return std::make_unique<WindowTable<Nothing>>(matcher);
    case logic::Aggregate::last: return std::make_unique<WindowTable<AggregateValue>>(matcher);
    case logic::Aggregate::distinct: return std::make_unique<WindowTable<Digest>>(matcher);
    case logic::Aggregate::count:
    case logic::Aggregate::sum:
    case logic::Aggregate::min:
    case logic::Aggregate::max: break;
  }
  return std::make_unique<WindowTable<Decimal>>(matcher);
}

}  // namespace hearsay::run::data
