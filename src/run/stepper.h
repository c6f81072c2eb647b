// The meaning of a cascade, one event at a time, on rows that the caller keeps.
// It reads and writes the event's accesses and nothing else, which is what makes the cascade asynchronous.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "run/data_stages.h"
#include "run/gossip/gossip.h"
#include "run/layout.h"

namespace hearsay::run {

/// Holds only scratch space. The cascade and layout must outlive it, and may be shared between threads.
class Stepper {
 public:
  /// Without `data`, every data stage gives false, as it does at the closing event.
  Stepper(const cascade::Cascade& cascade, const Layout& layout, DataStages* data = nullptr);

  /// `tests` has a bit for each of the alphabet's tests. The event lies on the processes among the accesses.
  /// Allocates only for an event with more than 64 accesses on one carrier.
  void step(const Word* tests, std::span<const RowAccess> accesses);

  /// Evaluates the finals. The accesses are every process, and the log if it has state; none may write.
  /// `member_count_wires` are the member count wires that hold.
  void close(std::span<const RowAccess> accesses, std::span<const std::uint32_t> member_count_wires = {});

  /// At the last event. For a signal with a family, `member` counts the event's accesses on that family.
  bool value(cascade::Signal signal, std::size_t member = 0) const {
    return get_bit(&values_[signal.wire() * width_], member) != signal.inverted();
  }

 private:
  struct Rows {
    std::vector<Word*> read;
    std::vector<Word*> written;
  };

  void gather(std::span<const RowAccess> accesses);
  void evaluate(std::uint32_t index, const Word* tests);
  void run(const cascade::Stage& stage);
  void run_data(const cascade::Stage& stage);
  void run_lane(const cascade::Stage& stage, std::size_t member);
  void fill(std::uint32_t wire, bool value);
  Word word(cascade::Signal signal, std::size_t at) const {
    return values_[signal.wire() * width_ + at] ^ (signal.inverted() ? ~Word{0} : 0);
  }

  const cascade::Cascade& cascade_;
  const Layout& layout_;
  DataStages* data_;
  std::vector<Column> data_inputs_;
  std::unique_ptr<Gossip> gossip_;
  std::vector<Rows> rows_;  ///< By carrier number.
  /// Each wire has `width_` words: a bit for each member, all alike if the wire has no family.
  std::size_t width_ = 1;
  std::vector<Word> values_;
  std::vector<Word> answers_;
  std::vector<Word> no_tests_;
  std::span<const std::uint32_t> member_count_wires_;
  std::vector<Word> old_;  ///< The running stage's outputs, and its new state.
  std::vector<Word> new_;
};

}  // namespace hearsay::run
