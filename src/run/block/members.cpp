// One-bit stages on members and messages: a step on the packed row for each link.
#include <algorithm>

#include "run/block/stage.h"

namespace hearsay::run {
namespace {

class MemberBit final : public BlockStage {
 public:
  MemberBit(const cascade::Stage& stage, std::uint32_t place) : stage_(stage), place_(place) {}

  void run(const Block& block) override {
    RowTable& rows = block.states[stage_.carrier];
    if (block.lanes == 0) return;
    const order::Link* link = block.batch.families[stage_.family].members.data();
    Word* const first_word = rows.row(0) + place_ / word_bits;
    const std::size_t row_words = rows.words;
    const std::size_t shift = place_ % word_bits;
    const bool toggles = stage_.kind == cascade::StageKind::toggle;
    for (std::size_t at = 0; at < block.words(); ++at) {
      // Both kinds are new = (old & keep) ^ flip.
      Word flip = block.inputs[0][at];
      Word keep = toggles ? ~Word{0} : block.inputs[1][at] & ~flip;
      Word before = 0;
      const std::size_t lanes = std::min(word_bits, block.lanes - at * word_bits);
      for (std::size_t lane = 0; lane < lanes; ++lane, ++link, flip >>= 1, keep >>= 1) {
        Word& word = first_word[link->slot * row_words];
        const Word old = word >> shift & 1;
        before |= old << lane;
        word ^= (((old & ~keep) ^ flip) & 1) << shift;
      }
      block.outputs[0][at] = before;
    }
  }

 private:
  const cascade::Stage& stage_;
  std::uint32_t place_;
};

class MessageBit final : public BlockStage {
 public:
  MessageBit(Carrier carrier, std::uint32_t place) : carrier_(carrier), place_(place) {}

  void run(const Block& block) override {
    const order::ChannelLinks& links = block.batch.channels[carrier_.index];
    RowTable& rows = block.states[carrier_];
    std::fill_n(block.outputs[0], block.words(), 0);
    auto send = links.sends.begin();
    const auto send_before = [&](std::size_t event) {
      for (; send != links.sends.end() && send->event < event; ++send) {
        put_bit(rows.row(send->slot), place_, block.inputs[0].bit(send->event));
      }
    };
    for (const order::Link& receive : links.receives) {
      send_before(receive.event);
      or_bit(block.outputs[0], receive.event, get_bit(rows.row(receive.slot), place_));
    }
    send_before(block.lanes);
  }

 private:
  Carrier carrier_;
  std::uint32_t place_;
};

}  // namespace

std::unique_ptr<BlockStage> make_member_bit_stage(const cascade::Stage& stage, const Layout& layout) {
  const std::uint32_t place = layout.place(stage.first_output);
  if (stage.carrier.kind == Carrier::Kind::channel) return std::make_unique<MessageBit>(stage.carrier, place);
  return std::make_unique<MemberBit>(stage, place);
}

}  // namespace hearsay::run
