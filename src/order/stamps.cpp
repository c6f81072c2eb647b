#include "order/stamps.h"

#include <algorithm>

namespace hearsay::order {
namespace {

/// Calls visit(slot) for each of the event's links, which begin at the cursor.
template <class Visit>
void take_links(const std::vector<Link>& links, std::size_t& cursor, std::uint32_t event, Visit&& visit) {
  for (; cursor < links.size() && links[cursor].event == event; ++cursor) visit(links[cursor].slot);
}

bool one_at_most(const std::vector<Link>& links) {
  std::uint32_t repeats = 0;
  for (std::size_t at = 1; at < links.size(); ++at) repeats |= links[at].event == links[at - 1].event ? 1 : 0;
  return repeats == 0;
}

}  // namespace

Stamps::Stamps(const Alphabet& alphabet, bool of_projections)
    : processes_(alphabet.processes.size()),
      families_(alphabet.families.size()),
      channels_(alphabet.channels.size()),
      lifeline_step_(of_projections ? 1 : 0),
      lifelines_(processes_) {}

std::span<const Stamp> Stamps::add(const Batch& batch) {
  make_room(batch);
  // No step counts, so all stamps stay 0.
  if (channels_ == 0 && lifeline_step_ == 0) return {events_.data(), batch.count};
  const bool is_simple = processes_ == 0 && families_ == 1 && channels_ == 1 &&
                         one_link_each(batch.families[0].members, batch.count) &&
                         one_at_most(batch.channels[0].receives) && one_at_most(batch.channels[0].sends);
  is_simple ? stamp_simple_events(batch) : stamp_events(batch);
  for (std::size_t family = 0; family < families_; ++family) {
    for (const Link link : batch.families[family].ended) lifelines_[member_at(family, link.slot)] = 0;
  }
  if (batch.ends_execution) lifelines_.assign(processes_, 0);
  return {events_.data(), batch.count};
}

void Stamps::make_room(const Batch& batch) {
  const auto grow = [](std::vector<Stamp>& stamps, std::size_t size) {
    if (stamps.size() < size) stamps.resize(size);
  };
  grow(events_, batch.count);
  for (const FamilyLinks& links : batch.families) grow(lifelines_, member_at(0, links.slots));
  for (const ChannelLinks& links : batch.channels) grow(messages_, message_at(0, links.slots));
}

// Hosts' logs, without a branch: an event that sends or receives nothing touches a spare stamp instead.
void Stamps::stamp_simple_events(const Batch& batch) {
  Stamp unsent = 0;
  Stamp unread = 0;
  touched_.resize(std::max(touched_.size(), 2 * batch.count));
  Stamp** const received = touched_.data();
  Stamp** const sent = received + batch.count;
  std::fill_n(received, batch.count, &unsent);
  std::fill_n(sent, batch.count, &unread);
  for (const Link link : batch.channels[0].receives) received[link.event] = &messages_[link.slot];
  for (const Link link : batch.channels[0].sends) sent[link.event] = &messages_[link.slot];
  for (const Link link : batch.families[0].members) {
    const Stamp stamp = std::max(lifelines_[link.slot], *received[link.event]);
    events_[link.event] = stamp;
    lifelines_[link.slot] = stamp + lifeline_step_;
    *sent[link.event] = stamp + 1;
  }
}

// The stamp of an event on the lifelines in `touched_`, which move past it.
Stamp Stamps::join_touched(Stamp least) {
  Stamp stamp = least;
  for (const Stamp* lifeline : touched_) stamp = std::max(stamp, *lifeline);
  for (Stamp* lifeline : touched_) *lifeline = stamp + lifeline_step_;
  return stamp;
}

Stamp Stamps::add_event(std::span<const std::uint32_t> processes) {
  touched_.clear();
  for (const std::uint32_t process : processes) touched_.push_back(&lifelines_[process]);
  return join_touched(0);
}

void Stamps::stamp_events(const Batch& batch) {
  cursors_.assign(families_ + 2 * channels_, 0);
  for (std::uint32_t event = 0; event < batch.count; ++event) {
    touched_.clear();
    for (std::size_t process = 0; process < processes_; ++process) {
      if (batch.on.get(process, event)) touched_.push_back(&lifelines_[process]);
    }
    auto cursor = cursors_.begin();
    for (std::size_t family = 0; family < families_; ++family) {
      take_links(batch.families[family].members, *cursor++, event,
                 [&](std::uint32_t slot) { touched_.push_back(&lifelines_[member_at(family, slot)]); });
    }
    Stamp stamp = 0;
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      take_links(batch.channels[channel].receives, *cursor++, event,
                 [&](std::uint32_t slot) { stamp = std::max(stamp, messages_[message_at(channel, slot)]); });
    }
    stamp = events_[event] = join_touched(stamp);
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      take_links(batch.channels[channel].sends, *cursor++, event,
                 [&](std::uint32_t slot) { messages_[message_at(channel, slot)] = stamp + 1; });
    }
  }
}

}  // namespace hearsay::order
