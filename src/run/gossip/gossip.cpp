#include "run/gossip/gossip.h"

#include "run/gossip/bounded.h"
#include "run/gossip/clocks.h"

namespace hearsay::run {

std::unique_ptr<Gossip> make_gossip(const cascade::Cascade& cascade) {
  if (cascade.queries.empty()) return nullptr;
  if (cascade.gossip == cascade::GossipMethod::bounded) return make_bounded_gossip(cascade);
  return std::make_unique<ClockGossip>(cascade);
}

}  // namespace hearsay::run
