#include "run/states.h"

#include <algorithm>

namespace hearsay::run {

void RowTable::grow(std::size_t least_slots) {
  slots = std::max(slots, least_slots);
  data.resize(slots * words);
}

States::States(const Alphabet& alphabet, const Layout& layout)
    : layout_(layout), tables_(layout.carriers()), processes_(alphabet.processes.size()) {
  for (const Carrier carrier : all_carriers(alphabet)) (*this)[carrier].words = layout.words(carrier);
  (*this)[Carrier::log()].words = layout.words(Carrier::log());
  clear();
}

void States::make_room(const order::Batch& batch) {
  for (std::uint32_t f = 0; f < batch.families.size(); ++f)
    (*this)[Carrier::family(f)].grow(batch.families[f].slots);
  for (std::uint32_t c = 0; c < batch.channels.size(); ++c)
    (*this)[Carrier::channel(c)].grow(batch.channels[c].slots);
}

void States::clear() {
  for (std::size_t carrier = 0; carrier < tables_.size(); ++carrier) {
    RowTable& table = tables_[carrier];
    table.slots = carrier < processes_ || carrier + 1 == tables_.size() ? 1 : 0;
    table.data.assign(table.slots * table.words, 0);
  }
}

void RowFinder::start(const order::Batch& batch, States& states) {
  batch_ = &batch;
  states_ = &states;
  event_ = 0;
  cursors_.assign(batch.families.size() + 2 * batch.channels.size(), 0);
}

const std::vector<RowAccess>& RowFinder::next() {
  accesses_.clear();
  for (std::uint32_t p = 0; p < batch_->on.columns(); ++p) {
    if (batch_->on.get(p, event_))
      accesses_.push_back({Carrier::process(p), (*states_)[Carrier::process(p)].row(0)});
  }
  auto cursor = cursors_.begin();
  for (std::uint32_t f = 0; f < batch_->families.size(); ++f) {
    take(batch_->families[f].members, *cursor++, {Carrier::family(f)});
  }
  for (std::uint32_t c = 0; c < batch_->channels.size(); ++c) {
    take(batch_->channels[c].receives, *cursor++, {.carrier = Carrier::channel(c), .writes = false});
    take(batch_->channels[c].sends, *cursor++, {.carrier = Carrier::channel(c), .reads = false});
  }
  if (RowTable& log = (*states_)[Carrier::log()]; log.words != 0)
    accesses_.push_back({Carrier::log(), log.row(0)});
  ++event_;
  return accesses_;
}

void RowFinder::take(const std::vector<order::Link>& links, std::size_t& cursor, RowAccess access) {
  for (; cursor < links.size() && links[cursor].event == event_; ++cursor) {
    access.row = (*states_)[access.carrier].row(links[cursor].slot);
    accesses_.push_back(access);
  }
}

}  // namespace hearsay::run
