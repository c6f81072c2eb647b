// How the engines reach the stages that are not finite. Those live in run/data/, on which the engines do not
// depend.
#pragma once

#include <span>

#include "cascade/cascade.h"
#include "order/batch.h"
#include "run/block/kernels.h"

namespace hearsay::run {

class DataStages {
 public:
  virtual ~DataStages() = default;

  /// The batch lasts until finish().
  virtual void start(const order::Batch& batch) = 0;
  /// Takes a stage over its next `events` events of the batch. Each column has a bit for each of those events
  /// or, if the stage has a family, for each of their members.
  virtual void run(const cascade::Stage& stage, std::size_t events, std::span<const Column> inputs,
                   std::span<Word* const> outputs) = 0;
  virtual void finish() = 0;
  /// Back to the empty trace.
  virtual void reset() = 0;
};

}  // namespace hearsay::run
