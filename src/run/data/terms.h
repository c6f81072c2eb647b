// The value of an expression at an event of the current batch. Every operator reads its terms through this.
#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <vector>

#include "hearsay/limits.h"
#include "run/data/field_values.h"

namespace hearsay::run::data {

/// An event, and for an operator with a family one of its links to a member. Otherwise the lane is the event.
struct At {
  std::uint32_t event = 0;
  std::uint32_t lane = 0;
};

/// What an aggregate gives. Only `last` can have an id.
struct AggregateValue {
  std::optional<Decimal> number;
  std::optional<Digest> id;

  void serialize(Archive& archive) { archive(number, id); }
};

using Digests = boost::container::small_vector<Digest, 4>;

class Terms {
 public:
  Terms(const cascade::Cascade& cascade, const Limits& limits, FieldValues& fields, std::uint64_t seed);

  void start(const order::Batch& batch);

  const cascade::Cascade& cascade() const { return cascade_; }
  const Limits& limits() const { return limits_; }
  const order::Batch& batch() const { return fields_.batch(); }
  FieldValues& fields() { return fields_; }
  std::uint64_t seed() const { return seed_; }
  /// Where each event's links to the family's members are.
  const EventIndex& members(std::uint32_t family);

  [[gnu::noinline]] std::optional<Decimal> number(std::uint32_t expression, At at);
  /// As FieldValues::listed_numbers(), for `==` and `!=` with a number. None unless it is just a field.
  std::vector<Decimal> listed_numbers(std::uint32_t expression, At at);
  /// Its id, or if `numeric` its number. A list has one for each element, or with `single` none.
  [[gnu::noinline]] void digests(std::uint32_t expression, At at, bool numeric, bool single, Digests& out);
  bool is_computed(std::uint32_t expression) const { return computed_[expression]; }
  /// Whether the comparison is between numbers, and not between ids.
  bool is_numeric(std::uint32_t left, Comparison comparison, std::uint32_t right) const {
    return is_order(comparison) || computed_[left] || computed_[right];
  }
  /// Whether something computes with the aggregate's value.
  bool is_read_as_number(std::uint32_t aggregate) const { return read_as_number_[aggregate]; }
  bool holds(const Relation& relation, At at);

  /// By lane. Its operator fills it for each batch.
  std::vector<AggregateValue>& values(std::uint32_t aggregate) { return values_[aggregate]; }
  /// Over no witness.
  AggregateValue empty_value(std::uint32_t aggregate) const;

  /// The event at which the last number was worked out, to blame for an Overflow.
  std::uint32_t last_event() const { return last_event_; }

 private:
  AggregateValue aggregate_value(std::uint32_t aggregate, At at);
  void note_numeric_uses();

  const cascade::Cascade& cascade_;
  const Limits& limits_;
  FieldValues& fields_;
  std::uint64_t seed_;
  std::vector<std::optional<Decimal>> literals_;
  std::vector<bool> computed_;
  std::vector<bool> read_as_number_;
  std::vector<std::vector<AggregateValue>> values_;
  std::vector<EventIndex> members_;
  std::vector<bool> has_members_;
  std::uint32_t last_event_ = 0;
};

}  // namespace hearsay::run::data
