// Where state lives. Each process, member and message has a row of words: the gossip's, then the stages'
// bits.
#pragma once

#include <cstdint>
#include <vector>

#include "cascade/cascade.h"

namespace hearsay::run {

class Layout {
 public:
  explicit Layout(const cascade::Cascade& cascade);

  /// Lines are numbered from 0: processes, families, channels, and last Carrier::log().
  std::size_t number(Carrier carrier) const {
    return first_[static_cast<std::size_t>(carrier.kind)] + carrier.index;
  }
  std::size_t carriers() const { return sizes_.size(); }

  std::size_t gossip_bits(Carrier carrier) const { return sizes_[number(carrier)].gossip_bits; }
  std::size_t stage_bits(Carrier carrier) const { return sizes_[number(carrier)].stage_bits; }
  std::size_t words(Carrier carrier) const {
    return words_for(gossip_bits(carrier)) + words_for(stage_bits(carrier));
  }

  /// The place in its row of the state bit behind an output wire. A stage's bits on one carrier are adjacent.
  std::uint32_t place(std::uint32_t wire) const { return places_[wire]; }

 private:
  struct Size {
    std::size_t gossip_bits = 0;
    std::size_t stage_bits = 0;
  };

  std::size_t first_[4];
  std::vector<Size> sizes_;
  std::vector<std::uint32_t> places_;
};

}  // namespace hearsay::run
