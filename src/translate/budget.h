// What eliminating the constants may cost. It is charged as the work is done, since routes can be
// exponentially many, and would fill the memory before the first stage was counted.
#pragma once

#include <cstddef>

#include "hearsay/limits.h"

namespace hearsay::translate {

/// Each `spend` throws once its total passes a bound that grows with Limits::stages.
class Budget {
 public:
  explicit Budget(const Limits& limits) : most_stages_(limits.stages) {}

  void spend_stage();
  /// Things that are kept: gates, and the steps of stored paths.
  void spend_memory(std::size_t items);
  /// Steps of paths that are looked at.
  void spend_time(std::size_t steps);

 private:
  void charge(std::size_t& total, std::size_t amount, std::size_t per_stage) const;

  std::size_t most_stages_;
  std::size_t stages_ = 0;
  std::size_t memory_ = 0;
  std::size_t time_ = 0;
};

}  // namespace hearsay::translate
