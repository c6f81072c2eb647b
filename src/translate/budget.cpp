#include "translate/budget.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace hearsay::translate {
namespace {

constexpr const char* remedy =
    "run the spec as it is with --gossip clocks or --gossip bounded, or raise --max-stages";

}  // namespace

void Budget::spend_stage() {
  if (++stages_ <= most_stages_) return;
  throw Error(fmt::format("eliminating the constants builds more than {}", counted(most_stages_, "stage")),
              remedy);
}

void Budget::spend_memory(std::size_t items) { charge(memory_, items, 6); }

void Budget::spend_time(std::size_t steps) { charge(time_, steps, 200); }

void Budget::charge(std::size_t& total, std::size_t amount, std::size_t per_stage) const {
  // This much is over in a moment, so under a low limit only the stages themselves count.
  constexpr std::size_t free_stages = 100'000;
  total += amount;
  if (total / per_stage <= std::max(most_stages_, free_stages)) return;
  throw Error(fmt::format("eliminating the constants compares too many routes for a limit of {}",
                          counted(most_stages_, "stage")),
              remedy);
}

}  // namespace hearsay::translate
