#include "order/retries.h"

#include <algorithm>
#include <cstdint>

namespace hearsay::order {

Retries::Retries(const Alphabet& alphabet)
    : is_needed_(std::ranges::any_of(alphabet.channels, &Channel::retried)),
      channels_(is_needed_ ? alphabet.channels.size() : 0),
      members_(is_needed_ ? alphabet.families.size() : 0),
      last_number_(alphabet.processes.size()) {}

const log::IdColumn& Retries::drop_from(std::uint32_t channel, const log::IdColumn& sends,
                                        const Batch& batch) {
  FirstSends& first = channels_[channel];
  kept_.clear();
  constexpr std::size_t no_list = SIZE_MAX;
  std::size_t own_list = no_list;  // An event's messages share one.
  for (std::size_t at = 0; at < sends.ids.size(); ++at) {
    const log::Id& id = sends.ids[at];
    if (at == 0 || sends.ids[at - 1].event != id.event) {
      find_lifelines(batch, id.event);
      own_list = no_list;
    }
    const std::uint32_t slot = first.ids.slot_of(sends.text(id));
    if (slot == first.lifelines.size()) {
      if (own_list == no_list) {
        own_list = lists_.size();
        lists_.insert(lists_.end(), own_.begin(), own_.end());
        lists_.push_back(0);
      }
      first.lifelines.push_back(own_list);
    } else if (shares_lifeline(first.lifelines[slot])) {
      continue;
    }
    kept_.add(id.event, sends.text(id));
  }
  return kept_;
}

void Retries::find_lifelines(const Batch& batch, std::uint32_t event) {
  own_.clear();
  for (std::size_t process = 0; process < batch.on.columns(); ++process) {
    if (batch.on.get(process, event)) own_.push_back(process + 1);
  }
  for (std::size_t family = 0; family < members_.size(); ++family) {
    std::vector<LifelineNumber>& numbers = members_[family];
    for (const Link link :
         std::ranges::equal_range(batch.families[family].members, event, {}, &Link::event)) {
      if (link.slot >= numbers.size()) numbers.resize(link.slot + 1);
      if (numbers[link.slot] == 0) numbers[link.slot] = ++last_number_;
      own_.push_back(numbers[link.slot]);
    }
  }
  std::ranges::sort(own_);
}

bool Retries::shares_lifeline(std::size_t list) const {
  for (; lists_[list] != 0; ++list) {
    if (std::ranges::binary_search(own_, lists_[list])) return true;
  }
  return false;
}

void Retries::end_members(const Batch& batch) {
  for (std::size_t family = 0; family < members_.size(); ++family) {
    for (const Link link : batch.families[family].ended) {
      if (link.slot < members_[family].size()) members_[family][link.slot] = 0;
    }
  }
}

// The last number; the lists; each family's live members with their numbers; each channel's messages with
// their lists.
void Retries::save(serial::ByteWriter& out, Lifelines& lifelines) const {
  if (!is_needed_) return;
  out.number(last_number_);
  out.number(lists_.size());
  for (const LifelineNumber number : lists_) out.number(number);
  for (std::uint32_t family = 0; family < members_.size(); ++family) {
    const std::vector<LifelineNumber>& numbers = members_[family];
    out.number(numbers.size() - std::ranges::count(numbers, 0));
    for (std::uint32_t slot = 0; slot < numbers.size(); ++slot) {
      if (numbers[slot] == 0) continue;
      out.text(lifelines.ids(family).text(slot));
      out.number(numbers[slot]);
    }
  }
  for (const FirstSends& first : channels_) {
    out.number(first.lifelines.size());
    for (std::uint32_t slot = 0; slot < first.lifelines.size(); ++slot) {
      out.text(first.ids.text(slot));
      out.number(first.lifelines[slot]);
    }
  }
}

void Retries::load(serial::ByteReader& in, Lifelines& lifelines) {
  if (!is_needed_) return;
  last_number_ = in.number();
  for (std::uint64_t left = in.number(); left > 0; --left) lists_.push_back(in.number());
  if (!lists_.empty() && lists_.back() != 0) serial::ByteReader::refuse();
  for (std::uint32_t family = 0; family < members_.size(); ++family) {
    members_[family].resize(lifelines.ids(family).slots());
    for (std::uint64_t left = in.number(); left > 0; --left) {
      const std::uint32_t slot = lifelines.ids(family).slot_of(in.text());
      if (slot >= members_[family].size()) serial::ByteReader::refuse();
      members_[family][slot] = in.number();
    }
  }
  for (FirstSends& first : channels_) {
    for (std::uint64_t left = in.number(); left > 0; --left) {
      if (first.ids.slot_of(in.text()) != first.lifelines.size() ||
          first.lifelines.emplace_back(in.number()) >= lists_.size()) {
        serial::ByteReader::refuse();
      }
    }
  }
}

}  // namespace hearsay::order
