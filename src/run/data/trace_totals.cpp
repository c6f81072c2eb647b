// Comparisons with an aggregate over `anywhere`, which is known only when the trace has ended.
#include "log/fields/terms.h"
#include "run/data/keyed_table.h"
#include "run/data/outward.h"

namespace hearsay::run::data {
namespace {

/// The elements of a list under `==` or `!=`, each of which waits by itself.
std::vector<Decimal> compared_elements(Terms& terms, Comparison comparison, std::uint32_t expression, At at) {
  return is_order(comparison) ? std::vector<Decimal>() : terms.listed_numbers(expression, at);
}

/// The ticket for each of them.
Ticket join_elements(Gates& gates, Comparison comparison, std::size_t elements, Ticket ticket) {
  return gates.add(comparison == Comparison::equal ? Gates::Kind::any : Gates::Kind::all, elements, ticket);
}

/// A count only grows, so the answer is certain as soon as it has passed the other side.
class Threshold final : public OutwardOperator {
 public:
  Threshold(std::uint32_t index, Terms& terms, Gates& gates)
      : OutwardOperator(index, terms, gates),
        comparison_(data_.threshold->comparison),
        counts_(make_witness_table(matcher_)),
        waiters_(terms.seed()) {}

  void arrive(std::uint32_t event) override {
    if (!is_candidate({event, event})) return;
    counts_->add(0, {event, event});
    for (const Digest key : matcher_.candidate_keys({event, event})) {
      WaitList<Decimal>* list = waiters_.find(0, key);
      if (list == nullptr) continue;
      const Decimal now = count(key);
      list->settle(
          0, 1, [&](Decimal limit) { return has_passed(now, limit); },
          [&](const Waiter<Decimal>& waiter) {
            conclude(waiter.ticket(), verdict(now, waiter.demand), gates_.current());
          });
      if (list->empty()) waiters_.erase(0, key);
    }
  }

  Answer ask(At at) override {
    const std::span<const Digest> keys = matcher_.own_keys(at);
    if (const auto elements = compared_elements(terms_, comparison_, data_.threshold->own, at);
        !elements.empty()) {
      const bool has_zero = std::ranges::any_of(elements, &Decimal::is_zero);
      return {keys.empty() ? truth_of(has_zero == (comparison_ == Comparison::equal)) : Truth::undecided};
    }
    const std::optional<Decimal> limit = terms_.number(data_.threshold->own, at);
    if (!limit) return {Truth::no};
    const Decimal now = keys.empty() ? Decimal() : count(keys[0]);
    return {keys.empty() || has_passed(now, *limit) ? verdict(now, *limit) : Truth::undecided};
  }

  void wait(At at, Ticket ticket) override {
    const auto wait_for = [&](Decimal limit) {
      const Ticket own = enlist(at, ticket, 1, std::nullopt);
      waiters_.insert(0, matcher_.own_keys(at)[0]).first.push({own.event, own.target, 1, limit});
    };
    const std::vector<Decimal> elements = compared_elements(terms_, comparison_, data_.threshold->own, at);
    if (elements.empty()) return wait_for(*terms_.number(data_.threshold->own, at));
    ticket = join_elements(gates_, comparison_, elements.size(), ticket);
    std::ranges::for_each(elements, wait_for);
  }

  void sweep(const std::optional<Closing>& closing) override {
    waiters_.filter([&](std::uint32_t, Digest key, WaitList<Decimal>& list) {
      list.take_if([&](const Waiter<Decimal>& waiter) {
        if (!closing || !closing->is_complete) return sweep_one(waiter, closing);
        conclude(waiter.ticket(), verdict(count(key), waiter.demand), no_event);
        return true;
      });
      return !list.empty();
    });
  }

  void serialize(Archive& archive) override {
    archive(waiting_);
    counts_->serialize(archive, Carrier::log());
    waiters_.serialize(archive, Carrier::log());
  }

 private:
  Decimal count(Digest key) {
    return counts_->total(0, key, 0).value_or(AggregateValue{}).number.value_or(Decimal());
  }
  Truth verdict(Decimal total, Decimal limit) const {
    return truth_of(log::compares(total, comparison_, limit));
  }
  bool has_passed(Decimal total, Decimal limit) const {
    return comparison_ == Comparison::greater_equal || comparison_ == Comparison::less ? total >= limit
                                                                                       : total > limit;
  }

  Comparison comparison_;
  std::unique_ptr<WitnessTable> counts_;
  KeyedTable<WaitList<Decimal>> waiters_;
};

/// Each waiting event keeps its keys, and the values of the parts that have no such aggregate.
class ClosingRelation final : public OutwardOperator {
 public:
  ClosingRelation(std::uint32_t index, Terms& terms, Gates& gates, const std::vector<TraceTotals*>& totals)
      : OutwardOperator(index, terms, gates), totals_(totals) {
    for (const Expression& expression : expressions()) {
      const bool is_total = expression.kind == ExpressionKind::aggregate &&
                            terms.cascade().data.operators[expression.index].outward;
      waits_.push_back(is_total || std::ranges::any_of(expression.operands,
                                                       [&](std::uint32_t part) { return waits_[part]; }));
    }
  }

  void arrive(std::uint32_t /*event*/) override {}
  Answer ask(At /*at*/) override { return {Truth::undecided}; }

  void wait(At at, Ticket ticket) override {
    const auto [left, comparison, right] = data_.relation;
    const std::uint32_t plain = waits_[left] ? right : left;
    const std::vector<Decimal> elements = compared_elements(terms_, comparison, plain, at);
    if (!elements.empty()) ticket = join_elements(gates_, comparison, elements.size(), ticket);
    for (std::size_t k = 0; k < std::max<std::size_t>(elements.size(), 1); ++k) {
      const Ticket own = enlist(at, ticket, 1, std::nullopt);
      waiters_.push_back({own.event, own.target});
      for (const std::uint32_t side : {left, right}) {
        if (side == plain && !elements.empty()) {
          numbers_.emplace_back(elements[k]);
        } else {
          keep(side, at);
        }
      }
    }
  }

  void sweep(const std::optional<Closing>& closing) override {
    if (waiters_.empty()) return;
    const std::size_t numbers_each = numbers_.size() / waiters_.size();
    const std::size_t keys_each = keys_.size() / waiters_.size();
    std::size_t kept = 0;
    for (std::size_t k = 0; k < waiters_.size(); ++k) {
      if (closing && closing->is_complete) {
        conclude(waiters_[k].ticket(), verdict({k * numbers_each, k * keys_each}), no_event);
      } else if (!sweep_one(waiters_[k], closing)) {
        for (std::size_t n = 0; n < numbers_each; ++n)
          numbers_[kept * numbers_each + n] = numbers_[k * numbers_each + n];
        for (std::size_t n = 0; n < keys_each; ++n) keys_[kept * keys_each + n] = keys_[k * keys_each + n];
        waiters_[kept++] = waiters_[k];
      }
    }
    waiters_.resize(kept);
    numbers_.resize(kept * numbers_each);
    keys_.resize(kept * keys_each);
  }

  void serialize(Archive& archive) override { archive(waiting_, waiters_, numbers_, keys_); }

 private:
  struct Next {
    std::size_t number;
    std::size_t key;
  };

  const std::vector<Expression>& expressions() const { return terms_.cascade().alphabet.expressions; }

  void keep(std::uint32_t expression, At at) {
    const Expression& top = expressions()[expression];
    if (!waits_[expression]) return numbers_.push_back(terms_.number(expression, at));
    if (top.kind == ExpressionKind::aggregate)
      return keys_.push_back(totals_[top.index]->own_key({at.event, at.event}));
    for (const std::uint32_t operand : top.operands) keep(operand, at);
  }

  // Reads back what keep() wrote, in the same order.
  std::optional<Decimal> value(std::uint32_t expression, Next& next) {
    const Expression& top = expressions()[expression];
    if (!waits_[expression]) return numbers_[next.number++];
    if (top.kind == ExpressionKind::aggregate) return totals_[top.index]->total(keys_[next.key++]);
    const std::optional<Decimal> left = value(top.operands[0], next);
    if (top.kind == ExpressionKind::negate) return left ? std::optional(-*left) : std::nullopt;
    const std::optional<Decimal> right = value(top.operands[1], next);
    return left && right ? log::calculate(top.kind, *left, *right) : std::nullopt;
  }

  Truth verdict(Next next) try {
    const std::optional<Decimal> left = value(data_.relation.left, next);
    const std::optional<Decimal> right = value(data_.relation.right, next);
    return truth_of(left && right && log::compares(*left, data_.relation.comparison, *right));
  } catch (const Overflow&) {
    throw Error(data_.location, std::string(log::overflow_cause), std::string(log::overflow_remedy));
  }

  const std::vector<TraceTotals*>& totals_;
  std::vector<bool> waits_;  ///< By expression: it has an aggregate over `anywhere`.
  std::vector<Waiter<Nothing>> waiters_;
  std::vector<std::optional<Decimal>> numbers_;
  std::vector<std::optional<Digest>> keys_;
};

}  // namespace

std::unique_ptr<OutwardOperator> make_threshold(std::uint32_t index, Terms& terms, Gates& gates) {
  return std::make_unique<Threshold>(index, terms, gates);
}

std::unique_ptr<OutwardOperator> make_closing_relation(std::uint32_t index, Terms& terms, Gates& gates,
                                                       const std::vector<TraceTotals*>& totals) {
  return std::make_unique<ClosingRelation>(index, terms, gates, totals);
}

}  // namespace hearsay::run::data
