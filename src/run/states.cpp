#include "run/states.h"

#include <algorithm>

namespace hearsay::run {

void RowTable::grow(std::size_t least_slots) {
  slots = std::max(slots, least_slots);
  data.resize(slots * words);
}

States::States(const Alphabet& alphabet, const Layout& layout)
    : layout_(layout), tables_(layout.lines()), processes_(alphabet.processes.size()) {
  for (const Line line : all_lines(alphabet)) (*this)[line].words = layout.words(line);
  (*this)[Line::log()].words = layout.words(Line::log());
  clear();
}

void States::make_room(const order::Batch& batch) {
  for (std::uint32_t f = 0; f < batch.families.size(); ++f)
    (*this)[Line::family(f)].grow(batch.families[f].slots);
  for (std::uint32_t c = 0; c < batch.channels.size(); ++c)
    (*this)[Line::channel(c)].grow(batch.channels[c].slots);
}

void States::clear() {
  for (std::size_t line = 0; line < tables_.size(); ++line) {
    RowTable& table = tables_[line];
    table.slots = line < processes_ || line + 1 == tables_.size() ? 1 : 0;
    table.data.assign(table.slots * table.words, 0);
  }
}

void ContactFinder::start(const order::Batch& batch, States& states) {
  batch_ = &batch;
  states_ = &states;
  event_ = 0;
  cursors_.assign(batch.families.size() + 2 * batch.channels.size(), 0);
}

const std::vector<Contact>& ContactFinder::next() {
  contacts_.clear();
  for (std::uint32_t p = 0; p < batch_->on.columns(); ++p) {
    if (batch_->on.get(p, event_))
      contacts_.push_back({Line::process(p), (*states_)[Line::process(p)].row(0)});
  }
  auto cursor = cursors_.begin();
  for (std::uint32_t f = 0; f < batch_->families.size(); ++f) {
    take(batch_->families[f].members, *cursor++, {Line::family(f)});
  }
  for (std::uint32_t c = 0; c < batch_->channels.size(); ++c) {
    take(batch_->channels[c].receives, *cursor++, {.line = Line::channel(c), .writes = false});
    take(batch_->channels[c].sends, *cursor++, {.line = Line::channel(c), .reads = false});
  }
  if (RowTable& log = (*states_)[Line::log()]; log.words != 0) contacts_.push_back({Line::log(), log.row(0)});
  ++event_;
  return contacts_;
}

void ContactFinder::take(const std::vector<order::Link>& links, std::size_t& cursor, Contact contact) {
  for (; cursor < links.size() && links[cursor].event == event_; ++cursor) {
    contact.row = (*states_)[contact.line].row(links[cursor].slot);
    contacts_.push_back(contact);
  }
}

}  // namespace hearsay::run
