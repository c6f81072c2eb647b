#include "run/layout.h"

#include "run/gossip/gossip.h"

namespace hearsay::run {

Layout::Layout(const cascade::Cascade& cascade) : places_(cascade.wires.size()) {
  const Alphabet& alphabet = cascade.alphabet;
  first_[0] = 0;
  first_[1] = alphabet.processes.size();
  first_[2] = first_[1] + alphabet.families.size();
  first_[3] = first_[2] + alphabet.channels.size();
  sizes_.resize(first_[3] + 1);
  if (const std::unique_ptr<Gossip> gossip = make_gossip(cascade)) {
    for (const Carrier carrier : all_carriers(alphabet))
      sizes_[number(carrier)].gossip_bits = gossip->bits(carrier);
  }
  for (const cascade::Stage& stage : cascade.stages) {
    for (std::uint32_t bit = 0; bit < stage.bits(); ++bit) {
      Size& size = sizes_[number(stage.carrier_of(bit))];
      places_[stage.first_output + bit] = words_for(size.gossip_bits) * word_bits + size.stage_bits++;
    }
  }
}

}  // namespace hearsay::run
