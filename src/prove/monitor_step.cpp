#include "prove/monitor_step.h"

#include <algorithm>
#include <numeric>

namespace hearsay::prove {
namespace {

constexpr Word allowed_flag = 1;
constexpr Word holds_flag = 2;

cascade::Cascade with_answers_as_tests(cascade::Cascade cascade) {
  const auto first = static_cast<std::uint32_t>(cascade.alphabet.tests.size());
  for (cascade::Wire& wire : cascade.wires) {
    if (wire.kind == cascade::WireKind::gossip) wire = {cascade::WireKind::test, first + wire.a};
  }
  cascade.alphabet.tests.resize(first + cascade.queries.size());
  cascade.queries.clear();
  return cascade;
}

void copy_bits(const Word* from, std::size_t from_at, Word* to, std::size_t to_at, std::size_t count) {
  for (std::size_t done = 0; done < count; done += word_bits) {
    const std::size_t piece = std::min(word_bits, count - done);
    put_bits(to, to_at + done, piece, get_bits(from, from_at + done, piece));
  }
}

}  // namespace

MonitorStep::MonitorStep(const cascade::Cascade& cascade)
    : first_answer_(cascade.alphabet.tests.size()),
      queries_(cascade.queries.size()),
      stages_(with_answers_as_tests(cascade)),
      layout_(stages_),
      stepper_(stages_, layout_),
      tests_(words_for(first_answer_ + queries_)) {
  if (queries_ != 0) {
    gossip_.emplace(cascade);
    bits_ = gossip_bits;
  }
  std::vector<Carrier> carriers = all_carriers(cascade.alphabet);
  carriers.push_back(Carrier::log());
  for (const Carrier carrier : carriers) {
    holders_.push_back(
        {carrier, bits_, layout_.stage_bits(carrier), std::vector<Word>(layout_.words(carrier))});
    bits_ += layout_.stage_bits(carrier);
  }
  words_ = words_for(bits_);
  for (const Action& action : cascade.alphabet.actions) actions_.push_back(event_on(action.processes, true));
  std::vector<std::uint32_t> everyone(cascade.alphabet.processes.size());
  std::iota(everyone.begin(), everyone.end(), 0);
  actions_.push_back(event_on(everyone, false));

  constexpr std::size_t cache_words = std::size_t{1} << 16;
  cache_entries_ = std::bit_ceil(std::max<std::size_t>(1, cache_words / (2 * words_ + 2)));
  cache_.resize(cache_entries_ * (2 * words_ + 2));
  key_.resize(words_ + 1);
}

MonitorStep::ActionStep MonitorStep::event_on(const std::vector<std::uint32_t>& processes, bool writes) {
  ActionStep event{{&holders_.back()}, {}, std::vector<Word>(words_)};
  for (const std::uint32_t process : processes) event.holders.push_back(&holders_[process]);
  for (Holder* holder : event.holders) {
    event.accesses.push_back({holder->carrier, holder->row.data(), true, writes});
    for (std::size_t bit = 0; bit < holder->bits; ++bit) or_bit(event.mask.data(), holder->offset + bit);
  }
  return event;
}

MonitorStep::Outcome MonitorStep::step(Word* state, std::uint32_t action) {
  std::uint32_t answers = 0;
  if (gossip_) {
    const RankedGossip::Move move = gossip_->step(get_bits(state, 0, gossip_bits), action);
    put_bits(state, 0, gossip_bits, move.next);
    answers = move.answers;
  }
  // The action counts from 1, so that no key is that of an unused entry.
  key_[0] = Word{answers} << 32 | (action + 1);
  const Word* mask = actions_[action].mask.data();
  for (std::size_t at = 0; at < words_; ++at) key_[1 + at] = state[at] & mask[at];
  Word* entry = &cache_[(hash_words(key_.data(), key_.size()) & (cache_entries_ - 1)) * (2 * words_ + 2)];
  if (std::mismatch(key_.begin(), key_.end(), entry).first != key_.end()) {
    std::ranges::copy(key_, entry);
    compute(entry, action, answers);
  }
  for (std::size_t at = 0; at < words_; ++at) state[at] ^= entry[words_ + 2 + at];
  return {(entry[words_ + 1] & allowed_flag) != 0, (entry[words_ + 1] & holds_flag) != 0};
}

void MonitorStep::compute(Word* entry, std::uint32_t action, std::uint32_t answers) {
  const ActionStep& event = actions_[action];
  const bool closing = action == closing_action();
  const Word* before = entry + 1;
  std::ranges::fill(tests_, 0);
  if (!closing) or_bit(tests_.data(), stages_.alphabet.actions[action].test);
  if (gossip_) copy_bits(gossip_->answers(answers), 0, tests_.data(), first_answer_, queries_);
  for (Holder* holder : event.holders) copy_bits(before, holder->offset, holder->row.data(), 0, holder->bits);
  stepper_.step(tests_.data(), event.accesses);

  Word* flips = entry + words_ + 2;
  std::fill_n(flips, words_, 0);
  for (const Holder* holder : event.holders)
    copy_bits(holder->row.data(), 0, flips, holder->offset, holder->bits);
  for (std::size_t at = 0; at < words_; ++at) flips[at] ^= before[at];
  const auto all_hold = [&](const std::vector<cascade::Output>& outputs) {
    return std::ranges::all_of(outputs,
                               [&](const cascade::Output& output) { return stepper_.value(output.signal); });
  };
  entry[words_ + 1] = (all_hold(stages_.assumptions) ? allowed_flag : 0) |
                      (all_hold(closing ? stages_.finals : stages_.rules) ? holds_flag : 0);
}

}  // namespace hearsay::prove
