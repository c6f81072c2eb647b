// The candidates so far on each lifeline, reduced under each key to the little that later events need.
#pragma once

#include <memory>

#include "run/data/matcher.h"

namespace hearsay::run::data {

class WitnessTable {
 public:
  virtual ~WitnessTable() = default;

  virtual void add(std::uint32_t slot, At candidate) = 0;
  /// For a modality.
  virtual bool has_witness(std::uint32_t slot, At at) = 0;
  /// For an aggregate: nothing if there is no witness. `event` matters only with a bound.
  virtual std::optional<AggregateValue> total(std::uint32_t slot, Digest key, std::uint32_t event) = 0;
  /// Whether it pays to say which keys will be needed soon.
  virtual bool is_large() const { return false; }
  virtual void prefetch(std::uint32_t /*slot*/, Digest /*key*/) const {}
  virtual void clear(std::uint32_t slot) = 0;
  virtual void serialize(Archive& archive, Carrier carrier) = 0;
};

/// The matcher must outlive it.
std::unique_ptr<WitnessTable> make_witness_table(Matcher& matcher);
/// The same, for a matcher that has_window().
std::unique_ptr<WitnessTable> make_window_table(Matcher& matcher);

/// What a candidate gives `last`; nothing if it has no value.
std::optional<AggregateValue> latest_value(Matcher& matcher, At candidate);

}  // namespace hearsay::run::data
