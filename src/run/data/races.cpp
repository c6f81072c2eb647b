// `concurrent` where any candidate under the key will do, as in a rule against data races.
//
// If a candidate is in the past of a later one, then whatever comes still later and is concurrent with the
// first is also concurrent with the second. So a key keeps only its latest candidates, as in FastTrack
// (Flanagan and Freund, 2009), and where a lock orders them all, that is one.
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
      Key* known = table_.find(0, key);
      if (known == nullptr) continue;
      forest_.settle_unseen(known->waiters, clocks_, [&](Ticket ticket) { settle(ticket, Truth::yes); });
    }
  }

  [[gnu::flatten]] Answer ask(At at) override {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    for (const Digest key : keys) {
      Key* known = table_.find(0, key);
      for (std::size_t index = known == nullptr ? 0 : known->candidates.size(); index-- > 0;) {
        const auto [chain, position] = known->candidates.head(index);
        if (position > clocks_.seen(chain)) return {Truth::yes, known->candidates.value(index)};
      }
    }
    return {keys.empty() ? Truth::no : Truth::undecided};
  }

  [[gnu::flatten]] void wait(At at, Ticket ticket) override {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    ticket = enlist(at, ticket, keys.size(), std::nullopt);
    for (const Digest key : keys) forest_.add(table_.insert(0, key).first.waiters, ticket, clocks_);
  }

  [[gnu::flatten]] void depart(std::uint32_t event) override {
    if (is_candidate({event, event})) {
      for (const Digest key : matcher_.candidate_keys({event, event})) add(table_.insert(0, key).first);
    }
    clocks_.leave();
    matcher_.check_entries(candidates_ + clocks_.size(), event);
  }

  void sweep(const std::optional<Closing>& closing) override {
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
    table_.serialize(archive, Carrier::log());
  }

 private:
  struct Key {
    ChainMap<EventNumber> candidates;
    WaiterForest::Roots waiters;

    void serialize(Archive& archive) { archive(candidates, waiters); }
  };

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
  WaiterForest forest_;
  std::size_t candidates_ = 0;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_races(std::uint32_t index, Terms& terms, Gates& gates) {
  return std::make_unique<Races>(index, terms, gates);
}

}  // namespace hearsay::run::data
