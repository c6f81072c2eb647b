// `concurrent` where any candidate under the key will do, as in a rule against data races.
//
// If a candidate is in the past of a later one, then whatever comes still later and is concurrent with the
// first is also concurrent with the second. So a key keeps only its latest candidates, as in FastTrack
// (Flanagan and Freund, 2009). Where a lock orders a key's events, that is one candidate and one tree of
// waiters. Such a key is *narrow*: it fits a cache line with its digest, and each step is one comparison. A
// race widens it to maps by chain, until the events are in order again.
#include <algorithm>

#include "run/data/keyed_table.h"
#include "run/data/outward.h"
#include "run/data/waiter_forest.h"

namespace hearsay::run::data {
namespace {

class Races final : public OutwardOperator {
 public:
  Races(std::uint32_t index, Terms& terms, Gates& gates, std::shared_ptr<ChainClocks> clocks)
      : OutwardOperator(index, terms, gates), clocks_(std::move(clocks)), table_(terms.seed()) {}

  ChainClocks* clocks() override { return clocks_.get(); }

  Word prepare(std::uint32_t first) override {
    const Word candidates = input_word(logic::DataFunction::candidate_input, first);
    const Word needed = input_word(logic::DataFunction::needed_input, first);
    if (matcher_.has_one_key_field()) {
      look_up(first, candidates | needed, true);
      nodes_[0] = nodes_[1];
    } else {
      look_up(first, candidates, true);
      look_up(first, needed, false);
    }
    return candidates;
  }

  [[gnu::flatten]] void arrive(std::uint32_t event) override {
    for_each_key(event, true, [&](Key& key) {
      if (key.wide != none || !has_seen(key.root)) [[unlikely]]
        settle_unseen(key);
    });
  }

  [[gnu::flatten]] Answer ask(At at) override {
    Answer answer{Truth::no};
    for_each_key(at.event, false, [&](Key& key) {
      if (answer.value == Truth::yes) return;
      if (key.wide != none) [[unlikely]] {
        answer = find_unseen(wide_[key.wide]);
      } else {
        answer = has_seen(key.candidate) ? Answer{Truth::undecided} : Answer{Truth::yes, key.event};
      }
    });
    return answer;
  }

  [[gnu::flatten]] void wait(At at, Ticket ticket) override {
    ticket =
        enlist(at, ticket, node_of(at.event, false) != none ? 1 : matcher_.own_keys(at).size(), std::nullopt);
    for_each_key(at.event, false, [&](Key& key) {
      if (key.wide != none || !has_seen(key.root)) [[unlikely]]
        return add_waiter(key, ticket);
      key.root = clocks_->place();
      key.tree = forest_.add_above(key.tree, ticket, key.root);
    });
  }

  [[gnu::flatten]] void depart(std::uint32_t event) override {
    for_each_key(event, true, [&](Key& key) {
      if (key.wide != none || !has_seen(key.candidate)) [[unlikely]]
        return add_candidate(key, event);
      if (key.candidate.position == 0) [[unlikely]]
        count_candidates(1, event);
      key.candidate = clocks_->place();
      key.event = gates_.current();
    });
  }

  void finish() override { check_entries(terms_.batch().count - 1); }

  void sweep(const std::optional<Closing>& closing) override {
    for (auto& nodes : nodes_) nodes.fill(none);
    if (closing) forest_.take_all([&](Ticket ticket) { settle(ticket, closing->without_witness({})); });
    table_.filter([&](std::uint32_t, Digest, Key& key) {
      bool is_used = false;
      widened(key, [&](WideKey& wide) {
        if (closing) wide.waiters = {};
        forest_.take_if(wide.waiters, [&](Ticket ticket) {
          return sweep_one(Waiter<Nothing>{ticket.event, ticket.target}, closing);
        });
        is_used = !wide.waiters.empty() || !wide.candidates.empty();
      });
      return is_used;
    });
  }

  // A save has the clocks once for each operator, and they need not number their chains alike.
  void serialize(Archive& archive) override {
    if (archive.loading()) clocks_ = std::make_shared<ChainClocks>(terms_.cascade().alphabet);
    archive(matcher_, waiting_, candidates_, *clocks_, forest_);
    table_.serialize(archive, Carrier::log(), [&](Key& key) {
      widened(key, [&](WideKey& wide) { archive(wide.candidates, wide.waiters); });
    });
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// A position of 0 stands for no event, which every clock has seen.
  struct Key {
    ChainPosition candidate;
    EventNumber event = 0;  ///< The candidate's.
    ChainPosition root;
    std::uint32_t tree = WaiterForest::none;
    std::uint32_t wide = none;  ///< In `wide_`. If set, the rest is unused.
  };
  struct WideKey {
    ChainMap<EventNumber> candidates;
    WaiterForest::Roots waiters;
  };

  bool has_seen(ChainPosition place) const { return place.position <= clocks_->seen(place.chain); }

  [[gnu::flatten]] void look_up(std::uint32_t first, Word events, bool of_candidate) {
    std::array<const Digest*, word_bits> keys;
    for (Word rest = events; rest != 0; rest &= rest - 1) {
      const std::span<const Digest> plain = matcher_.plain_keys(first + std::countr_zero(rest), of_candidate);
      keys[std::countr_zero(rest)] = plain.data();
      if (plain.size() != 1) events ^= rest & -rest;
    }
    table_.locate_many(0, keys, events, nodes_[of_candidate ? 1 : 0]);
  }

  std::uint32_t node_of(std::uint32_t event, bool of_candidate) const {
    return nodes_[of_candidate ? 1 : 0][event % word_bits];
  }

  template <class Visit>
  void for_each_key(std::uint32_t event, bool of_candidate, Visit&& visit) {
    if (const std::uint32_t node = node_of(event, of_candidate); node != none) [[likely]]
      return visit(table_.at(node));
    for (const Digest key : keys_of(event, of_candidate)) visit(entry(key, event));
  }
  [[gnu::noinline]] std::span<const Digest> keys_of(std::uint32_t event, bool of_candidate) {
    return of_candidate ? matcher_.candidate_keys({event, event}) : matcher_.own_keys({event, event});
  }
  [[gnu::noinline]] Key& entry(Digest key, std::uint32_t event) {
    Key& found = table_.insert(0, key).first;
    check_entries(event);
    return found;
  }

  /// Calls change(the key's maps), and leaves the key narrow if it can be.
  template <class Change>
  void widened(Key& key, Change&& change) {
    if (key.wide == none) {
      key.wide = wide_.take();
      auto& [candidates, waiters] = wide_[key.wide];
      if (key.candidate.position != 0) candidates.value(candidates.insert(key.candidate)) = key.event;
      if (key.root.position != 0) waiters.value(waiters.insert(key.root)) = key.tree;
    }
    WideKey& wide = wide_[key.wide];
    change(wide);
    if (wide.candidates.size() > 1 || wide.waiters.size() > 1) return;
    wide_.release(std::exchange(key, {}).wide);
    if (!wide.candidates.empty()) key = {wide.candidates.head(0), wide.candidates.value(0)};
    if (!wide.waiters.empty())
      std::tie(key.root, key.tree) = std::pair(wide.waiters.head(0), wide.waiters.value(0));
    wide = {};
  }

  [[gnu::noinline]] void settle_unseen(Key& key) {
    widened(key, [&](WideKey& wide) {
      forest_.settle_unseen(wide.waiters, *clocks_, [&](Ticket ticket) { settle(ticket, Truth::yes); });
    });
  }

  [[gnu::noinline]] Answer find_unseen(WideKey& wide) const {
    for (std::size_t index = wide.candidates.size(); index-- > 0;) {
      if (!has_seen(wide.candidates.head(index))) return {Truth::yes, wide.candidates.value(index)};
    }
    return {Truth::undecided};
  }

  [[gnu::noinline]] void add_waiter(Key& key, Ticket ticket) {
    widened(key, [&](WideKey& wide) { forest_.add(wide.waiters, ticket, *clocks_); });
  }

  [[gnu::noinline]] void add_candidate(Key& key, std::uint32_t event) {
    widened(key, [&](WideKey& wide) {
      const ChainPosition own = clocks_->place();
      candidates_ -= wide.candidates.size();
      wide.candidates.drop_some_in_past(*clocks_, [](EventNumber) {});
      const std::size_t index = wide.candidates.insert(own);
      wide.candidates.head(index) = own;
      wide.candidates.value(index) = gates_.current();
      count_candidates(wide.candidates.size(), event);
    });
  }

  [[gnu::noinline]] void count_candidates(std::size_t more, std::uint32_t event) {
    candidates_ += more;
    check_entries(event);
  }

  void check_entries(std::uint32_t event) const {
    matcher_.check_entries(std::max(candidates_, table_.size()) + clocks_->size(), event);
  }

  std::shared_ptr<ChainClocks> clocks_;
  KeyedTable<Key> table_;
  Pool<WideKey> wide_;
  /// For each of the prepared events, as itself and as a candidate: the table's node, if it has one known
  /// key.
  std::array<std::array<std::uint32_t, word_bits>, 2> nodes_{};
  WaiterForest forest_;
  std::size_t candidates_ = 0;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_races(std::uint32_t index, Terms& terms, Gates& gates,
                                            std::shared_ptr<ChainClocks> clocks) {
  return std::make_unique<Races>(index, terms, gates, std::move(clocks));
}

}  // namespace hearsay::run::data
