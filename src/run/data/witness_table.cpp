#include "run/data/witness_table.h"

#include <algorithm>
#include <type_traits>

#include "run/data/keyed_table.h"

namespace hearsay::run::data {
namespace {

/// What all the tables share. A table answers either has_witness() or total().
template <class Summary>
class SummaryTable : public WitnessTable {
 public:
  explicit SummaryTable(Matcher& matcher) : matcher_(matcher), table_(matcher.terms().seed()) {}

  bool has_witness(std::uint32_t /*slot*/, At /*at*/) override { return false; }
  std::optional<AggregateValue> total(std::uint32_t slot, Digest key, std::uint32_t /*event*/) override {
    if constexpr (std::is_same_v<Summary, Decimal> || std::is_same_v<Summary, AggregateValue>) {
      if (const Summary* summary = table_.find(slot, key)) return AggregateValue{*summary};
    }
    return std::nullopt;
  }
  bool is_large() const override { return table_.is_large(); }
  void prefetch(std::uint32_t slot, Digest key) const override { table_.prefetch_place(slot, key); }
  void clear(std::uint32_t slot) override { table_.drain(slot); }
  void serialize(Archive& archive, Carrier carrier) override { table_.serialize(archive, carrier); }

 protected:
  Matcher& matcher_;
  KeyedTable<Summary> table_;
};

/// That there is a candidate; or the best offer, or the running total.
template <class Value>
class FoldTable final : public SummaryTable<Value> {
  using SummaryTable<Value>::matcher_;
  using SummaryTable<Value>::table_;

 public:
  using SummaryTable<Value>::SummaryTable;

  void add(std::uint32_t slot, At candidate) override {
    const std::optional<Value> offer = matcher_.template offer<Value>(candidate);
    if (!offer) return;
    for (const Digest key : matcher_.candidate_keys(candidate)) {
      [[maybe_unused]] const auto [summary, is_new] = table_.insert(slot, key);
      if constexpr (std::is_same_v<Value, Decimal>)
        summary = is_new ? *offer : matcher_.fold(summary, *offer);
      if (is_new) matcher_.check_entries(table_.size(), candidate.event);
    }
  }

  bool has_witness(std::uint32_t slot, At at) override {
    const std::optional<Value> demand = matcher_.template demand<Value>(at);
    return demand && std::ranges::any_of(matcher_.own_keys(at), [&](Digest key) {
             const Value* best = table_.find(slot, key);
             return best != nullptr && matcher_.meets(*best, *demand);
           });
  }
};

/// For `!=`. Two different ids would answer every event with one id; more are kept for events with a list.
struct Alternatives {
  boost::container::small_vector<Digest, 1> offers;
  bool is_incomplete = false;

  void serialize(Archive& archive) { archive(offers, is_incomplete); }
};

class AlternativesTable final : public SummaryTable<Alternatives> {
 public:
  using SummaryTable::SummaryTable;

  void add(std::uint32_t slot, At candidate) override {
    const std::optional<Digest> offer = matcher_.offer<Digest>(candidate);
    if (!offer) return;
    for (const Digest key : matcher_.candidate_keys(candidate)) {
      Alternatives& kept = table_.insert(slot, key).first;
      if (kept.is_incomplete || std::ranges::find(kept.offers, *offer) != kept.offers.end()) continue;
      kept.is_incomplete = kept.offers.size() == matcher_.terms().limits().alternatives;
      if (!kept.is_incomplete) kept.offers.push_back(*offer);
    }
    matcher_.check_entries(table_.size(), candidate.event);
  }

  bool has_witness(std::uint32_t slot, At at) override {
    const std::optional<Digest> demand = matcher_.demand<Digest>(at);
    if (!demand) return false;
    bool is_unsure = false;
    for (const Digest key : matcher_.own_keys(at)) {
      const Alternatives* kept = table_.find(slot, key);
      if (kept == nullptr) continue;
      if (std::ranges::any_of(kept->offers, [&](Digest offer) { return matcher_.meets(offer, *demand); }))
        return true;
      is_unsure |= kept->is_incomplete;
    }
    if (is_unsure) matcher_.refuse_alternatives(at.event);
    return false;
  }
};

class DistinctTable final : public SummaryTable<Decimal> {
 public:
  explicit DistinctTable(Matcher& matcher) : SummaryTable(matcher), seen_(matcher.terms().seed()) {}

  void add(std::uint32_t slot, At candidate) override {
    const std::optional<Digest> value = matcher_.offer<Digest>(candidate);
    if (!value) return;
    for (const Digest key : matcher_.candidate_keys(candidate)) {
      if (!seen_.insert(slot, Digest::of_pair(key, *value, matcher_.terms().seed())).second) continue;
      Decimal& count = table_.insert(slot, key).first;
      count = count + Decimal::of(1);
    }
    matcher_.check_entries(seen_.size(), candidate.event);
  }
  void clear(std::uint32_t slot) override {
    table_.drain(slot);
    seen_.drain(slot);
  }
  void serialize(Archive& archive, Carrier carrier) override {
    table_.serialize(archive, carrier);
    seen_.serialize(archive, carrier);
  }

 private:
  KeyedTable<Nothing> seen_;
};

class LatestTable final : public SummaryTable<AggregateValue> {
 public:
  using SummaryTable::SummaryTable;

  void add(std::uint32_t slot, At candidate) override {
    const std::optional<AggregateValue> value = latest_value(matcher_, candidate);
    if (!value) return;
    for (const Digest key : matcher_.candidate_keys(candidate)) table_.insert(slot, key).first = *value;
    matcher_.check_entries(table_.size(), candidate.event);
  }
};

}  // namespace

std::optional<AggregateValue> latest_value(Matcher& matcher, At candidate) {
  Terms& terms = matcher.terms();
  const bool is_computed = terms.is_computed(matcher.data().measured);
  AggregateValue value;
  if (is_computed || terms.is_read_as_number(matcher.index()))
    value.number = matcher.offer<Decimal>(candidate);
  if (!is_computed) {
    value.id = matcher.offer<Digest>(candidate);
  } else if (value.number) {
    value.id = Digest::of_text(value.number->text(), terms.seed());
  }
  return value.number || value.id ? std::optional(value) : std::nullopt;
}

std::unique_ptr<WitnessTable> make_witness_table(Matcher& matcher) {
  if (matcher.has_window()) return make_window_table(matcher);
  if (matcher.data().aggregate == logic::Aggregate::last) return std::make_unique<LatestTable>(matcher);
  if (matcher.data().aggregate == logic::Aggregate::distinct) return std::make_unique<DistinctTable>(matcher);
  return matcher.dispatch([&]<class Value>() -> std::unique_ptr<WitnessTable> {
    if constexpr (std::is_same_v<Value, Digest>) {
      return std::make_unique<AlternativesTable>(matcher);
    } else {
      return std::make_unique<FoldTable<Value>>(matcher);
    }
  });
}

}  // namespace hearsay::run::data
