// The values that expressions and time bounds read travel with their events, in Batch::values.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "alphabet/alphabet.h"
#include "order/batch.h"

namespace hearsay::order {

/// The fields that hold values.
class ValueFields {
 public:
  explicit ValueFields(const Alphabet& alphabet);

  bool empty() const { return fields_.empty(); }
  /// Exchanges their columns, so a second call gives them back. A field may hold ids too: resolve those
  /// first.
  void swap(log::Records& records, Batch& batch) const;

 private:
  std::vector<std::uint32_t> fields_;
};

/// The ids of the events in [begin, end).
std::span<const log::Id> ids_between(const log::IdColumn& column, std::uint32_t begin, std::uint32_t end);

}  // namespace hearsay::order
