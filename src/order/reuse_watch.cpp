#include "order/reuse_watch.h"

namespace hearsay::order {

void ReuseWatch::note(std::uint32_t channel, std::string_view id, bool is_send, std::uint32_t file,
                      std::uint64_t turn) {
  constexpr int turn_bits = 44;
  const std::uint64_t place = std::uint64_t{file} << turn_bits | turn;
  const std::optional<std::uint64_t> last = ends_[2 * channel + (is_send ? 1 : 0)].put(id, place);
  if (last && (may_begin_mid_run_ || *last >> turn_bits != file || *last > place)) note_guess(channel, id);
}

void ReuseWatch::note_guess(std::uint32_t channel, std::string_view id) {
  if (!guess_ || channel < guess_->channel || (channel == guess_->channel && id < guess_->id))
    guess_ = {channel, std::string(id)};
}

}  // namespace hearsay::order
