// The engine that takes one event at a time through the whole cascade.
#include <algorithm>
#include <utility>

#include "run/engine.h"
#include "run/stepper.h"

namespace hearsay::run {
namespace {

class StepEngine final : public Engine {
 public:
  StepEngine(const cascade::Cascade& cascade, const Layout& layout, std::vector<cascade::Signal> watched,
             DataStages* data)
      : stepper_(cascade, layout, data),
        watched_(std::move(watched)),
        tests_(words_for(cascade.alphabet.tests.size())) {}

  void run(const order::Batch& batch, States& states, BitColumns& values) override {
    values.reset(watched_.size(), batch.count);
    accesses_.start(batch, states);
    for (std::size_t event = 0; event < batch.count; ++event) {
      for (std::size_t test = 0; test < batch.tests.columns(); ++test) {
        put_bit(tests_.data(), test, batch.tests.get(test, event));
      }
      stepper_.step(tests_.data(), accesses_.next());
      for (std::size_t k = 0; k < watched_.size(); ++k) values.set(k, event, stepper_.value(watched_[k]));
    }
  }

 private:
  Stepper stepper_;
  std::vector<cascade::Signal> watched_;
  std::vector<Word> tests_;
  RowFinder accesses_;
};

}  // namespace

std::unique_ptr<Engine> make_step_engine(const cascade::Cascade& cascade, const Layout& layout,
                                         std::vector<cascade::Signal> watched, DataStages* data) {
  return std::make_unique<StepEngine>(cascade, layout, std::move(watched), data);
}

}  // namespace hearsay::run
