// An operator whose value may come after its event. The roles are swapped: its table holds the events that
// wait, and each candidate settles those under its key. As a stage it only keeps its inputs; Obligations then
// takes all such operators through the batch together, an event at a time.
#pragma once

#include <memory>
#include <vector>

#include "run/data/chain_clocks.h"
#include "run/data/gates.h"
#include "run/data/operator.h"
#include "run/data/wait_list.h"
#include "run/data/witness_table.h"

namespace hearsay::run::data {

/// Keeps a stage's input columns for the length of a batch.
class Tap : public Operator {
 public:
  Tap(std::uint32_t index, Terms& terms) : terms_(terms), data_(terms.cascade().data.operators[index]) {}

  void start() override;
  void run(const Lanes& lanes) override;
  void serialize(Archive& /*archive*/) override {}

  const logic::DataOperator& data() const { return data_; }
  bool input(std::size_t number, std::uint32_t lane) const { return inputs_.get(number, lane); }
  /// The 64 lanes from a multiple of 64.
  Word input_word(std::size_t number, std::uint32_t first) const {
    return inputs_.column(number)[first / word_bits];
  }

 protected:
  Terms& terms_;
  const logic::DataOperator& data_;

 private:
  BitColumns inputs_;
};

/// What an operator can say at the event itself. `undecided` means that the event has to wait.
struct Answer {
  Truth value = Truth::no;
  EventNumber witness = no_event;
};

/// How a trace ends for the events that still wait.
struct Closing {
  bool is_complete = true;  ///< If not, nothing is known of what would have come.
  Decimal greatest_time;

  /// For a modality that found no witness, though a longer log could give it one.
  Truth without_witness(const std::optional<Decimal>& deadline) const {
    return !is_complete || (deadline && *deadline >= greatest_time) ? Truth::undecided : Truth::no;
  }
};

class OutwardOperator : public Tap {
 public:
  OutwardOperator(std::uint32_t index, Terms& terms, Gates& gates)
      : Tap(index, terms), gates_(gates), matcher_(index, terms) {}

  /// The clocks that it needs at each event, if any. Obligations moves them, since operators may share them.
  virtual ChainClocks* clocks() { return nullptr; }
  /// Comes before each 64 events of a batch. Returns those among them that need arrive() and depart().
  virtual Word prepare(std::uint32_t /*first*/) { return ~Word{0}; }

  // For each event: arrive(); then ask() and wait() wherever a verdict depends on it; then depart().
  virtual void arrive(std::uint32_t event) = 0;
  virtual Answer ask(At at) = 0;
  virtual void wait(At at, Ticket ticket) = 0;
  virtual void depart(std::uint32_t /*event*/) {}

  /// Settles all that wait; or with no `closing`, drops those whose verdict is known by now.
  virtual void sweep(const std::optional<Closing>& closing) = 0;
  std::size_t waiting() const { return waiting_; }

  bool is_own_witness(At at) { return data_.reflexive && is_candidate(at) && matcher_.matches_itself(at); }

 protected:
  bool is_candidate(At at) const { return input(logic::DataFunction::candidate_input, at.lane); }
  bool has_deadline() const { return data_.bound && data_.bound->most; }

  /// With an upper limit, a demand is the deadline negated.
  template <class Value>
  std::optional<Decimal> deadline_of([[maybe_unused]] const Value& demand) const {
    if constexpr (std::is_same_v<Value, Decimal>) {
      if (has_deadline()) return -demand;
    }
    return std::nullopt;
  }

  /// The keys to wait under. An event that lacks its key is still undecided until its deadline.
  std::span<const Digest> waiting_keys(At at) {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    return keys.empty() && has_deadline() ? std::span(&unmatched_key, 1) : keys;
  }

  /// Counts the entries that are about to be made for the ticket, and returns what they are to hold.
  Ticket enlist(At at, Ticket ticket, std::size_t places, const std::optional<Decimal>& deadline) {
    waiting_ += places;
    if (waiting_ > terms_.limits().pending) refuse_pending(at.event);
    return gates_.enlist(ticket, places, deadline);
  }
  void conclude(Ticket ticket, Truth value, EventNumber witness) {
    --waiting_;
    gates_.deliver(ticket, value, witness);
  }
  /// If it holds, the current event is its witness.
  void settle(Ticket ticket, Truth value) {
    conclude(ticket, value, value == Truth::yes ? gates_.current() : no_event);
  }
  /// For sweep(): whether the entry was settled.
  template <class Value>
  bool sweep_one(const Waiter<Value>& waiter, const std::optional<Closing>& closing) {
    if (!closing && !gates_.is_moot(waiter.target)) return false;
    settle(waiter.ticket(),
           closing ? closing->without_witness(deadline_of(waiter.demand)) : Truth::undecided);
    return true;
  }
  [[noreturn]] void refuse_pending(std::uint32_t event) const;

  Gates& gates_;
  Matcher matcher_;
  std::size_t waiting_ = 0;
};

/// The operator for the kind of value that it compares.
template <template <class> class Outward>
std::unique_ptr<OutwardOperator> make_outward(std::uint32_t index, Terms& terms, Gates& gates) {
  return Matcher(index, terms).dispatch([&]<class Value>() -> std::unique_ptr<OutwardOperator> {
    return std::make_unique<Outward<Value>>(index, terms, gates);
  });
}

/// An aggregate over `anywhere`, which is read once the trace has ended.
class TraceTotals final : public Operator {
 public:
  TraceTotals(std::uint32_t index, Terms& terms)
      : matcher_(index, terms), table_(make_witness_table(matcher_)) {}

  void run(const Lanes& lanes) override;
  void serialize(Archive& archive) override;

  std::optional<Digest> own_key(At at);
  std::optional<Decimal> total(const std::optional<Digest>& key);

 private:
  Matcher matcher_;
  std::unique_ptr<WitnessTable> table_;
};

/// `next`, `eventually`, `later` and `until` on a lifeline.
std::unique_ptr<OutwardOperator> make_lifeline_future(std::uint32_t index, Terms& terms, Gates& gates);
/// `next` on a channel.
std::unique_ptr<OutwardOperator> make_receivers(std::uint32_t index, Terms& terms, Gates& gates);
std::unique_ptr<OutwardOperator> make_after(std::uint32_t index, Terms& terms, Gates& gates);
/// `concurrent` and `anywhere`.
std::unique_ptr<OutwardOperator> make_concurrent(std::uint32_t index, Terms& terms, Gates& gates);
/// `concurrent` that compares nothing but keys. All of these in a trace may have the same clocks.
std::unique_ptr<OutwardOperator> make_races(std::uint32_t index, Terms& terms, Gates& gates,
                                            std::shared_ptr<ChainClocks> clocks);
/// `count` or `distinct` over `anywhere`, against a term.
std::unique_ptr<OutwardOperator> make_threshold(std::uint32_t index, Terms& terms, Gates& gates);
/// Any other comparison with an aggregate over `anywhere`. `totals` has an element for each operator.
std::unique_ptr<OutwardOperator> make_closing_relation(std::uint32_t index, Terms& terms, Gates& gates,
                                                       const std::vector<TraceTotals*>& totals);

}  // namespace hearsay::run::data
