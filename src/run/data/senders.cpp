// `previously@channel`: each message keeps its sender's keys and offer.
#include <algorithm>
#include <type_traits>

#include "run/data/keyed_table.h"
#include "run/data/operator.h"

namespace hearsay::run::data {
namespace {

template <class Value>
class Senders final : public Operator {
 public:
  Senders(std::uint32_t index, Terms& terms)
      : terms_(terms),
        matcher_(index, terms),
        channel_(matcher_.data().carrier.index),
        unicast_(terms.cascade().alphabet.channels[channel_].unicast),
        table_(terms.seed()) {}

  void start() override {
    sends_.start(terms_.batch().channels[channel_].sends);
    receives_.start(terms_.batch().channels[channel_].receives);
    if (matcher_.is_aggregate())
      terms_.values(matcher_.index()).assign(terms_.batch().count, terms_.empty_value(matcher_.index()));
  }

  void run(const Lanes& lanes) override {
    for (std::uint32_t bit = 0; bit < lanes.count; ++bit) {
      const At at = lanes.at(bit);
      const std::span<const order::Link> receives = receives_.take(at.event);
      if (!receives.empty() && lanes.needed().bit(bit)) or_bit(lanes.outputs[0], bit, look(receives, at));
      for (const order::Link link : unicast_ ? receives : std::span<const order::Link>())
        table_.drain(link.slot);
      const std::span<const order::Link> sends = sends_.take(at.event);
      for (const order::Link link : sends) table_.drain(link.slot);
      if (!sends.empty() && lanes.candidate().bit(bit)) send(sends, at);
    }
  }

  void serialize(Archive& archive) override {
    archive(matcher_, senders_);
    table_.serialize(archive, Carrier::channel(channel_));
  }

 private:
  struct Sender {
    std::uint64_t number = 0;  ///< One event may send two messages to one receiver, and is still one witness.
    [[no_unique_address]] Value offer{};

    void serialize(Archive& archive) { archive(number, offer); }
  };

  void send(std::span<const order::Link> sends, At at) {
    const std::optional<Value> offer = matcher_.offer<Value>(at);
    if (!offer) return;
    ++senders_;
    for (const Digest key : matcher_.candidate_keys(at)) {
      for (const order::Link link : sends) table_.insert(link.slot, key).first = {senders_, *offer};
      matcher_.check_entries(table_.size(), at.event);
    }
  }

  bool look(std::span<const order::Link> receives, At at) {
    found_.clear();
    for (const Digest key : matcher_.own_keys(at)) {
      for (const order::Link link : receives) {
        if (const Sender* sender = table_.find(link.slot, key)) found_.push_back(*sender);
      }
    }
    if (matcher_.is_aggregate()) {
      if (!found_.empty()) terms_.values(matcher_.index())[at.lane] = {total()};
      return false;
    }
    const std::optional<Value> demand = matcher_.demand<Value>(at);
    return demand && std::ranges::any_of(
                         found_, [&](const Sender& sender) { return matcher_.meets(sender.offer, *demand); });
  }

  void keep_distinct(auto Sender::* part) {
    std::ranges::sort(found_, {}, part);
    found_.erase(std::ranges::unique(found_, {}, part).begin(), found_.end());
  }

  Decimal total() {
    if constexpr (std::is_same_v<Value, Decimal>) {
      keep_distinct(&Sender::number);
      Decimal result = found_[0].offer;
      for (const Sender& sender : std::span(found_).subspan(1)) result = matcher_.fold(result, sender.offer);
      return result;
    } else {
      if constexpr (std::is_same_v<Value, Digest>) keep_distinct(&Sender::offer);
      return Decimal::of(found_.size());
    }
  }

  Terms& terms_;
  Matcher matcher_;
  std::uint32_t channel_;
  bool unicast_;
  KeyedTable<Sender> table_;
  std::uint64_t senders_ = 0;
  LinkCursor sends_;
  LinkCursor receives_;
  std::vector<Sender> found_;
};

}  // namespace

std::unique_ptr<Operator> make_senders(std::uint32_t index, Terms& terms) {
  return Matcher(index, terms).dispatch([&]<class Value>() -> std::unique_ptr<Operator> {
    return std::make_unique<Senders<Value>>(index, terms);
  });
}

}  // namespace hearsay::run::data
