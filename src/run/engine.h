// The two ways to run a cascade over a batch. They always agree, and neither keeps an event.
#pragma once

#include <memory>
#include <vector>

#include "run/data_stages.h"
#include "run/states.h"

namespace hearsay::run {

enum class EngineKind { step, block };

class Engine {
 public:
  virtual ~Engine() = default;

  /// Advances the states, which must have room for the batch. `values` gets a column for each watched signal,
  /// with zeros past the batch's count.
  virtual void run(const order::Batch& batch, States& states, BitColumns& values) = 0;
};

/// The watched signals have no family. `data` is for a cascade with data stages. All must outlive the engine.
std::unique_ptr<Engine> make_step_engine(const cascade::Cascade& cascade, const Layout& layout,
                                         std::vector<cascade::Signal> watched, DataStages* data = nullptr);
std::unique_ptr<Engine> make_block_engine(const cascade::Cascade& cascade, const Layout& layout,
                                          const std::vector<cascade::Signal>& watched,
                                          DataStages* data = nullptr);

}  // namespace hearsay::run
