// One data stage at run time.
#pragma once

#include <memory>
#include <span>

#include "run/block/kernels.h"
#include "run/data/matcher.h"

namespace hearsay::run::data {

/// Some consecutive events of the batch. Bit 0 of each column belongs to the first lane.
struct Lanes {
  std::uint32_t first_lane = 0;
  std::uint32_t count = 0;
  const order::Link* links = nullptr;  ///< The whole batch's, if the stage has a family.
  std::span<const Column> inputs;
  std::span<Word* const> outputs;  ///< They start as zeros.

  Column needed() const { return inputs[logic::DataFunction::needed_input]; }
  Column candidate() const { return inputs[logic::DataFunction::candidate_input]; }
  Column held() const { return inputs[logic::DataFunction::held_input]; }
  At at(std::uint32_t bit) const {
    return {links != nullptr ? links[first_lane + bit].event : first_lane + bit, first_lane + bit};
  }
  std::uint32_t slot(std::uint32_t bit) const { return links != nullptr ? links[first_lane + bit].slot : 0; }

  /// Calls visit(bit) for each bit that is set in select(0), select(1), ….
  template <class Select, class Visit>
  void for_each(Select&& select, Visit&& visit) const {
    for (std::uint32_t base = 0; base < count; base += word_bits) {
      for (Word rest = select(base / word_bits) & low_bits(count - base); rest != 0; rest &= rest - 1)
        visit(base + std::countr_zero(rest));
    }
  }
};

/// Steps through a list of links, event by event.
class LinkCursor {
 public:
  void start(const std::vector<order::Link>& links) {
    next_ = links.data();
    end_ = next_ + links.size();
  }
  /// Must be asked of each event in turn.
  std::span<const order::Link> take(std::uint32_t event) {
    const order::Link* first = next_;
    while (next_ != end_ && next_->event == event) ++next_;
    return {first, next_};
  }

 private:
  const order::Link* next_ = nullptr;
  const order::Link* end_ = nullptr;
};

class Operator {
 public:
  virtual ~Operator() = default;
  /// Before and after each batch.
  virtual void start() {}
  virtual void finish() {}
  virtual void run(const Lanes& lanes) = 0;
  virtual void serialize(Archive& archive) = 0;
};

// Each takes the operator's number in the cascade's Data.
std::unique_ptr<Operator> make_relation(std::uint32_t index, Terms& terms);
/// `previously`, `once`, `earlier` and `since` on a lifeline.
std::unique_ptr<Operator> make_lifeline_past(std::uint32_t index, Terms& terms);
/// `previously` on a channel.
std::unique_ptr<Operator> make_senders(std::uint32_t index, Terms& terms);
std::unique_ptr<Operator> make_before(std::uint32_t index, Terms& terms);

}  // namespace hearsay::run::data
