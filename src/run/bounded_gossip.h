#pragma once

#include "run/gossip.h"

namespace hearsay::run {

std::unique_ptr<Gossip> make_bounded_gossip(const cascade::Cascade& cascade);

}  // namespace hearsay::run
