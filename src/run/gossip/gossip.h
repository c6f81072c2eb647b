// Answers a cascade's Y queries, from state that sits at the start of each lifeline's and message's row.
#pragma once

#include <memory>
#include <span>

#include "cascade/cascade.h"
#include "run/row_access.h"

namespace hearsay::run {

/// Holds only scratch space, so one object serves any rows, from one thread at a time.
class Gossip {
 public:
  virtual ~Gossip() = default;

  /// The state that the carrier carries. It takes words_for(bits) words, which start as zeros.
  virtual std::size_t bits(Carrier carrier) const = 0;

  /// Sets bit q of `answers` for each query q that holds at the event, and updates the rows. Does not
  /// allocate. The accesses come in any order; one on Carrier::log() is ignored.
  virtual void step(std::span<const RowAccess> accesses, Word* answers) = 0;
};

/// Null if the cascade has no query.
std::unique_ptr<Gossip> make_gossip(const cascade::Cascade& cascade);

}  // namespace hearsay::run
