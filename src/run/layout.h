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

  /// Lines are numbered from 0: processes, families, channels, and last Line::log().
  std::size_t number(Line line) const { return first_[static_cast<std::size_t>(line.kind)] + line.index; }
  std::size_t lines() const { return sizes_.size(); }

  std::size_t gossip_bits(Line line) const { return sizes_[number(line)].gossip_bits; }
  std::size_t stage_bits(Line line) const { return sizes_[number(line)].stage_bits; }
  std::size_t words(Line line) const { return words_for(gossip_bits(line)) + words_for(stage_bits(line)); }

  /// The place in its row of the state bit behind an output wire. A stage's bits on one line are adjacent.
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
