// Bounded gossip (run/gossip/bounded.h) as C, for generated monitors.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cascade/cascade.h"

namespace hearsay::emit {

struct CGossip {
  /// For each process, the size of its row. A row starts as zeros, and has the bits of the library's row.
  std::vector<std::size_t> bytes;
  /// C99 and C++ that needs only <stddef.h> and <stdint.h>, does not allocate, and is safe on any bytes:
  ///   void PREFIX_gossip_step(uint8_t *const rows[PROCESSES], uint8_t answers[QUERIES])
  /// Rows are NULL for processes that the event is not on. Each answer becomes 0 or 1.
  std::string definitions;
};

/// The cascade has a closed alphabet and at least one query. The prefix is a C identifier.
CGossip c_gossip(const cascade::Cascade& cascade, const std::string& prefix);

}  // namespace hearsay::emit
