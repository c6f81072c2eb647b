#include "explain/window.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace hearsay::explain {
namespace {

constexpr std::size_t longest_text = 120;

}  // namespace

void cut(std::string& text, std::size_t bytes) {
  if (text.size() > bytes) shortened(text, bytes).swap(text);
}

Window::Window(const Alphabet& alphabet, std::size_t size)
    : size_(size),
      processes_(alphabet.processes.size()),
      members_(alphabet.families.size()),
      senders_(alphabet.channels.size()) {}

void Window::start(const order::Batch& batch, const order::Stream& stream) {
  batch_ = &batch;
  stream_ = &stream;
  next_ = 0;
  cursors_.assign(2 * (members_.size() + senders_.size()), 0);
  for (std::size_t f = 0; f < members_.size(); ++f)
    members_[f].resize(std::max<std::size_t>(members_[f].size(), batch.families[f].slots));
  for (std::size_t c = 0; c < senders_.size(); ++c)
    senders_[c].resize(std::max<std::size_t>(senders_[c].size(), batch.channels[c].slots));
}

template <class Visit>
void Window::take_links(const std::vector<order::Link>& links, std::size_t& cursor, Visit visit) const {
  for (; cursor < links.size() && links[cursor].event == next_; ++cursor) visit(links[cursor].slot);
}

RecordedEvent& Window::add() {
  RecordedEvent& event = spare_;
  log::Origin origin = batch_->details->origin(next_);
  cut(origin.action ? *origin.action : origin.text, longest_text);
  if (origin.action) std::string().swap(origin.text);
  std::swap(event.origin, origin);
  event.ties.clear();
  for (std::uint32_t p = 0; p < processes_.size(); ++p) {
    if (!batch_->on.get(p, next_)) continue;
    if (!processes_[p])
      processes_[p] = std::make_shared<Lifeline>(Lifeline{Carrier::process(p), 0, end_, no_event});
    tie(event, processes_[p]->last, processes_[p]);
  }
  auto cursor = cursors_.begin();
  for (std::uint32_t f = 0; f < members_.size(); ++f) {
    take_links(batch_->families[f].members, *cursor++,
               [&](std::uint32_t slot) { tie_member(event, f, slot); });
    take_links(batch_->families[f].ended, *cursor++, [&](std::uint32_t slot) {
      if (const std::shared_ptr<Lifeline> lifeline = members_[f][slot].lifeline.lock())
        lifeline->has_ended = true;
    });
  }
  // Receives come first, since a send may take over the slot of one.
  for (std::uint32_t c = 0; c < senders_.size(); ++c) {
    take_links(batch_->channels[c].receives, *cursor++,
               [&](std::uint32_t slot) { event.ties.push_back({Carrier::channel(c), senders_[c][slot]}); });
    take_links(batch_->channels[c].sends, *cursor++, [&](std::uint32_t slot) { senders_[c][slot] = end_; });
  }
  ++next_;
  RecordedEvent& place = events_.size() < size_ ? events_.emplace_back() : events_[end_ % size_];
  ++end_;
  std::swap(place, event);
  return place;
}

void Window::tie_member(RecordedEvent& event, std::uint32_t family, std::uint32_t slot) {
  Member& member = members_[family][slot];
  if (member.first == no_event) member.first = end_;
  std::shared_ptr<Lifeline> lifeline = member.lifeline.lock();
  if (!lifeline) {
    // Not make_shared: the weak pointer would keep the whole object's memory.
    lifeline = std::make_unique<Lifeline>(
        Lifeline{Carrier::family(family), slot, member.first, end_, stream_->member_name(family, slot)});
    cut(lifeline->id, longest_text);
    member.lifeline = lifeline;
  }
  tie(event, std::exchange(member.last, end_), std::move(lifeline));
}

void Window::tie(RecordedEvent& event, EventId previous, std::shared_ptr<Lifeline> lifeline) const {
  lifeline->last = end_;
  const Carrier carrier = lifeline->carrier;
  event.ties.push_back({carrier, previous, std::move(lifeline)});
}

void Window::finish() {
  for (std::size_t f = 0; f < members_.size(); ++f) {
    for (const order::Link& link : batch_->families[f].ended) members_[f][link.slot] = {};
  }
}

void Window::end_execution() {
  execution_begin_ = end_;
  std::ranges::fill(processes_, nullptr);
  for (std::vector<Member>& family : members_) family.clear();
}

}  // namespace hearsay::explain
