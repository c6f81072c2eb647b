// `next`, `eventually`, `later` and `until`, on a lifeline or a channel. An event waits on its member, or on
// the messages that it sends, and fails when that can bring no witness any more.
#include "run/data/keyed_table.h"
#include "run/data/outward.h"

namespace hearsay::run::data {
namespace {

/// The entries that wait on the slots of one carrier.
template <class Value>
class SlotWaiters : public OutwardOperator {
 public:
  SlotWaiters(std::uint32_t index, Terms& terms, Gates& gates)
      : OutwardOperator(index, terms, gates), table_(terms.seed()) {}

  void sweep(const std::optional<Closing>& closing) override {
    table_.filter([&](std::uint32_t, Digest, WaitList<Value>& list) {
      list.take_if([&](const Waiter<Value>& waiter) { return sweep_one(waiter, closing); });
      return !list.empty();
    });
  }

  void serialize(Archive& archive) override {
    archive(matcher_, waiting_);
    table_.serialize(archive, data_.carrier);
  }

 protected:
  // With no upper limit, the demand of a window is the event's own time, negated.
  std::optional<Value> demand_of(At at) {
    if constexpr (std::is_same_v<Value, Decimal>) {
      if (data_.bound && !has_deadline()) return -terms_.fields().time(at.event);
    }
    return matcher_.demand<Value>(at);
  }

  Answer waits_if_possible(At at) {
    return {demand_of(at) && !waiting_keys(at).empty() ? Truth::undecided : Truth::no};
  }

  void wait_on(std::span<const order::Link> links, At at, Ticket ticket) {
    const Value demand = *demand_of(at);
    const std::span<const Digest> keys = waiting_keys(at);
    ticket = enlist(at, ticket, keys.size() * links.size(), deadline_of(demand));
    for (const order::Link link : links) {
      for (const Digest key : keys)
        table_.insert(link.slot, key).first.push({ticket.event, ticket.target, 1, demand});
    }
  }

  void offer(std::uint32_t slot, At candidate) {
    if (waiting_ == 0) return;
    const std::optional<Value> value = matcher_.offer<Value>(candidate);
    if (!value) return;
    for (const Digest key : matcher_.candidate_keys(candidate)) {
      WaitList<Value>* list = table_.find(slot, key);
      if (list == nullptr) continue;
      settle_matching(*list, *value);
      if (list->empty()) table_.erase(slot, key);
    }
  }

  template <class Take>
  void take_all(std::uint32_t slot, Take&& take) {
    table_.drain(slot, [&](Digest, WaitList<Value>& list) {
      list.take_while([&](const Waiter<Value>& waiter) {
        take(waiter);
        return true;
      });
    });
  }
  void fail_all(std::uint32_t slot) {
    take_all(slot, [&](const Waiter<Value>& waiter) { settle(waiter.ticket(), Truth::no); });
  }

 private:
  void settle_matching(WaitList<Value>& list, Value value) {
    if constexpr (std::is_same_v<Value, Decimal>) {
      // Times do not fall here, so this candidate is the best that any entry old enough for it will get.
      if (matcher_.has_window()) {
        const Decimal youngest = value + data_.bound->least - data_.bound->most.value_or(Decimal());
        return list.take_while([&](const Waiter<Value>& waiter) {
          if (waiter.demand < youngest) return false;
          settle(waiter.ticket(), truth_of(!has_deadline() || value >= waiter.demand));
          return true;
        });
      }
    }
    list.settle(
        0, 1, [&](const Value& demand) { return matcher_.meets(value, demand); },
        [&](const Waiter<Value>& waiter) { settle(waiter.ticket(), Truth::yes); });
  }

  KeyedTable<WaitList<Value>> table_;
};

template <class Value>
class LifelineFuture final : public SlotWaiters<Value> {
  using SlotWaiters<Value>::data_;
  using SlotWaiters<Value>::terms_;

 public:
  using SlotWaiters<Value>::SlotWaiters;

  void start() override {
    Tap::start();
    if (!data_.family) return;
    members_.start(links());
    ended_.start(terms_.batch().families[*data_.family].ended);
  }

  void arrive(std::uint32_t event) override {
    if (!data_.family) {
      if (is_on_process(event)) pass(0, {event, event});
      return;
    }
    for (const order::Link& link : members_.take(event))
      pass(link.slot, {event, static_cast<std::uint32_t>(&link - links().data())});
  }

  Answer ask(At at) override {
    if (!data_.family && !is_on_process(at.event)) return {Truth::no};
    if (this->is_own_witness(at)) return {Truth::yes, this->gates_.current()};
    return is_held(at) ? this->waits_if_possible(at) : Answer{Truth::no};
  }

  void wait(At at, Ticket ticket) override {
    const order::Link link = data_.family ? links()[at.lane] : order::Link{};
    this->wait_on({&link, 1}, at, ticket);
  }

  void depart(std::uint32_t event) override {
    for (const order::Link link : ended_.take(event)) this->fail_all(link.slot);
  }

 private:
  const std::vector<order::Link>& links() const { return terms_.batch().families[*data_.family].members; }
  bool is_on_process(std::uint32_t event) const { return terms_.batch().on.get(data_.carrier.index, event); }
  bool is_held(At at) const { return this->input(logic::DataFunction::held_input, at.lane); }

  void pass(std::uint32_t slot, At at) {
    if (this->is_candidate(at)) this->offer(slot, at);
    if (data_.reach == logic::Reach::step || !is_held(at)) this->fail_all(slot);
  }

  LinkCursor members_;
  LinkCursor ended_;
};

template <class Value>
class Receivers final : public SlotWaiters<Value> {
  using SlotWaiters<Value>::data_;
  using SlotWaiters<Value>::terms_;

 public:
  using SlotWaiters<Value>::SlotWaiters;

  void start() override {
    Tap::start();
    send_cursor_.start(terms_.batch().channels[data_.carrier.index].sends);
    receives_.start(terms_.batch().channels[data_.carrier.index].receives);
  }

  void arrive(std::uint32_t event) override {
    for (const order::Link link : receives_.take(event)) {
      if (this->is_candidate({event, event})) this->offer(link.slot, {event, event});
      if (terms_.cascade().alphabet.channels[data_.carrier.index].unicast) retire(link.slot);
    }
    sends_ = send_cursor_.take(event);
    for (const order::Link link : sends_) retire(link.slot);
  }

  Answer ask(At at) override { return sends_.empty() ? Answer{Truth::no} : this->waits_if_possible(at); }
  void wait(At at, Ticket ticket) override { this->wait_on(sends_, at, ticket); }

  void sweep(const std::optional<Closing>& closing) override {
    SlotWaiters<Value>::sweep(closing);
    std::erase_if(unanswered_, [&](const Waiter<Value>& waiter) { return this->sweep_one(waiter, closing); });
  }

  void serialize(Archive& archive) override {
    SlotWaiters<Value>::serialize(archive);
    archive(unanswered_);
  }

 private:
  // The slot will serve another message. A sender with a deadline counts as undecided until that has passed.
  void retire(std::uint32_t slot) {
    if (!this->has_deadline()) return this->fail_all(slot);
    this->take_all(slot, [&](const Waiter<Value>& waiter) { unanswered_.push_back(waiter); });
  }

  LinkCursor send_cursor_;
  LinkCursor receives_;
  std::span<const order::Link> sends_;
  std::vector<Waiter<Value>> unanswered_;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_lifeline_future(std::uint32_t index, Terms& terms, Gates& gates) {
  return make_outward<LifelineFuture>(index, terms, gates);
}

std::unique_ptr<OutwardOperator> make_receivers(std::uint32_t index, Terms& terms, Gates& gates) {
  return make_outward<Receivers>(index, terms, gates);
}

}  // namespace hearsay::run::data
