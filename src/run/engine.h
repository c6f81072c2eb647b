// The two ways to run a cascade over a batch. They always agree, and neither keeps an event.
#pragma once

#include <memory>
#include <vector>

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

/// The watched signals have no family. The cascade and the layout must outlive the engine.
std::unique_ptr<Engine> make_step_engine(const cascade::Cascade& cascade, const Layout& layout,
                                         std::vector<cascade::Signal> watched);
std::unique_ptr<Engine> make_block_engine(const cascade::Cascade& cascade, const Layout& layout,
                                          const std::vector<cascade::Signal>& watched);

}  // namespace hearsay::run
