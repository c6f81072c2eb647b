#include "explain/cone.h"

#include <algorithm>

namespace hearsay::explain {

std::optional<bool> Cone::contains(EventId other) {
  const bool is_older = other < apex_;
  const std::size_t distance = is_older ? apex_ - other : other - apex_;
  const std::size_t known = is_older ? past_known_ : future_.size() - 1;
  if (distance > known && !facts_.spend_on_scan(distance - known)) return std::nullopt;
  is_older ? extend_past(distance) : extend_future(distance);
  return is_older ? distance < past_.size() && past_[distance] : static_cast<bool>(future_[distance]);
}

void Cone::extend_past(std::size_t distance) {
  const Window& window = facts_.window();
  for (; past_known_ < distance; ++past_known_) {
    if (past_known_ >= past_.size() || !past_[past_known_]) continue;
    for (const Tie& tie : window[apex_ - past_known_].ties) {
      if (!window.has(tie.previous)) continue;
      past_.resize(std::max<std::size_t>(past_.size(), apex_ - tie.previous + 1));
      past_[apex_ - tie.previous] = true;
    }
  }
}

void Cone::extend_future(std::size_t distance) {
  while (future_.size() <= distance) {
    future_.push_back(std::ranges::any_of(facts_.window()[apex_ + future_.size()].ties, [&](const Tie& tie) {
      return tie.previous != no_event && tie.previous >= apex_ && future_[tie.previous - apex_];
    }));
  }
}

}  // namespace hearsay::explain
