#include "run/bounded_gossip.h"

#include "base/error.h"

namespace hearsay::run {

std::unique_ptr<Gossip> make_bounded_gossip(const cascade::Cascade&) {
  throw Error("this is not built yet", "");
}

}  // namespace hearsay::run
