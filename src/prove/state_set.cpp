#include "prove/state_set.h"

#include <algorithm>

namespace hearsay::prove {
namespace {

constexpr std::size_t first_slot_bits = 8;
constexpr std::size_t page_word_bits = 14;

}  // namespace

std::uint64_t hash_words(const Word* words, std::size_t count) {
  std::uint64_t hash = 0;
  for (std::size_t at = 0; at < count; ++at) {
    hash = (hash ^ words[at]) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
    hash ^= hash >> 32;
  }
  return hash;
}

StateSet::StateSet(std::size_t width)
    : width_(width),
      page_shift_(page_word_bits - std::min<std::size_t>(bits_for(width), page_word_bits)),
      slots_(std::size_t{1} << first_slot_bits),
      slot_shift_(word_bits - first_slot_bits) {}

std::uint32_t StateSet::insert(const Word* state, std::uint64_t hash) {
  const auto check = static_cast<std::uint32_t>(hash);
  std::size_t at = home(hash);
  for (; slots_[at].number != 0; at = (at + 1) & (slots_.size() - 1)) {
    if (slots_[at].check != check) continue;
    const Word* known = (*this)[slots_[at].number - 1];
    if (std::mismatch(state, state + width_, known).first == state + width_) return slots_[at].number - 1;
  }
  const std::size_t in_page = size_ & low_bits(page_shift_);
  if (in_page == 0) pages_.push_back(std::make_unique_for_overwrite<Word[]>(width_ << page_shift_));
  std::copy_n(state, width_, pages_.back().get() + in_page * width_);
  slots_[at] = {check, ++size_};
  if (size_ > slots_.size() / 5 * 4) grow();
  return size_ - 1;
}

// The states say where their slots go, so the old table is freed before the new one exists.
void StateSet::grow() {
  const std::size_t count = 2 * slots_.size();
  slots_ = std::vector<Bucket>();
  slots_.resize(count);
  --slot_shift_;
  constexpr std::uint32_t ahead = 16;
  for (std::uint32_t number = 0; number < size_; ++number) {
    if (size_ - number > ahead) prepare((*this)[number + ahead]);
    const std::uint64_t hash = hash_words((*this)[number], width_);
    std::size_t at = home(hash);
    while (slots_[at].number != 0) at = (at + 1) & (count - 1);
    slots_[at] = {static_cast<std::uint32_t>(hash), number + 1};
  }
}

}  // namespace hearsay::prove
