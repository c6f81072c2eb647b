// `concurrent` where any candidate under the key will do, as in a rule against data races.
//
// If a candidate is in the past of a later one, then whatever comes still later and is concurrent with the
// first is also concurrent with the second. So a key keeps only its latest candidates, as in FastTrack
// (Flanagan and Freund, 2009), and where a lock orders them all, that is one.
#include <algorithm>

#include "run/data/keyed_table.h"
#include "run/data/outward.h"
#include "run/data/waiter_forest.h"

namespace hearsay::run::data {
namespace {

class Races final : public OutwardOperator {
 public:
  Races(std::uint32_t index, Terms& terms, Gates& gates)
      : OutwardOperator(index, terms, gates), clocks_(terms.cascade().alphabet), table_(terms.seed()) {}

  void start() override {
    Tap::start();
    clocks_.start(terms_.batch());
  }
  void finish() override { clocks_.finish(); }

  [[gnu::flatten]] void arrive(std::uint32_t event) override {
    clocks_.enter(event);
    matcher_.prefetch(table_, event);
    if (!is_candidate({event, event})) return;
    for (const Digest key : matcher_.candidate_keys({event, event})) {
      forest_.settle_unseen(entry(key).waiters, clocks_, [&](Ticket ticket) { settle(ticket, Truth::yes); });
    }
  }

  [[gnu::flatten]] Answer ask(At at) override {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    for (const Digest key : keys) {
      ChainMap<EventNumber>& candidates = entry(key).candidates;
      for (std::size_t index = candidates.size(); index-- > 0;) {
        const auto [chain, position] = candidates.head(index);
        if (position > clocks_.seen(chain)) return {Truth::yes, candidates.value(index)};
      }
    }
    return {keys.empty() ? Truth::no : Truth::undecided};
  }

  [[gnu::flatten]] void wait(At at, Ticket ticket) override {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    ticket = enlist(at, ticket, keys.size(), std::nullopt);
    for (const Digest key : keys) forest_.add(entry(key).waiters, ticket, clocks_);
  }

  [[gnu::flatten]] void depart(std::uint32_t event) override {
    if (is_candidate({event, event})) {
      for (const Digest key : matcher_.candidate_keys({event, event})) add(entry(key));
    }
    clocks_.leave();
    matcher_.check_entries(std::max(candidates_, table_.size()) + clocks_.size(), event);
  }

  void sweep(const std::optional<Closing>& closing) override {
    last_entry_ = nullptr;
    if (closing) forest_.take_all([&](Ticket ticket) { settle(ticket, closing->without_witness({})); });
    table_.filter([&](std::uint32_t, Digest, Key& key) {
      if (closing) key.waiters = {};
      forest_.take_if(key.waiters, [&](Ticket ticket) {
        return sweep_one(Waiter<Nothing>{ticket.event, ticket.target}, closing);
      });
      return !key.waiters.empty() || !key.candidates.empty();
    });
  }

  void serialize(Archive& archive) override {
    archive(matcher_, waiting_, candidates_, clocks_, forest_);
    last_entry_ = nullptr;
    table_.serialize(archive, Carrier::log());
  }

 private:
  struct Key {
    ChainMap<EventNumber> candidates;
    WaiterForest::Roots waiters;

    void serialize(Archive& archive) { archive(candidates, waiters); }
  };

  // An event comes to its key up to four times.
  Key& entry(Digest key) {
    if (last_entry_ == nullptr || key != last_key_) last_entry_ = &table_.insert(0, last_key_ = key).first;
    return *last_entry_;
  }

  void add(Key& key) {
    const ChainPosition own = clocks_.place();
    candidates_ -= key.candidates.size();
    key.candidates.drop_some_in_past(clocks_, [](EventNumber) {});
    const std::size_t index = key.candidates.insert(own);
    key.candidates.head(index) = own;
    key.candidates.value(index) = gates_.current();
    candidates_ += key.candidates.size();
  }

  ChainClocks clocks_;
  KeyedTable<Key> table_;
  Digest last_key_;
  Key* last_entry_ = nullptr;
  WaiterForest forest_;
  std::size_t candidates_ = 0;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_races(std::uint32_t index, Terms& terms, Gates& gates) {
  return std::make_unique<Races>(index, terms, gates);
}

}  // namespace hearsay::run::data
