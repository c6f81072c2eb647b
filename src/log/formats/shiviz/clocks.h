// From vector clocks back to messages. An event receives from the causally maximal ones among the events that
// its clock newly names; with the hosts' own orders, those steps generate the order that the clocks state.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace hearsay::log {

struct Stamp {
  std::string_view host;
  std::string_view clock;  ///< A JSON object from hosts to counters; its quotes may be escaped.
};

struct Causality {
  std::vector<std::size_t> order;  ///< Causal, and otherwise as near to the given order as it can be.
  std::vector<std::uint64_t> counters;
  std::vector<std::vector<std::size_t>> senders;
  std::size_t dropped = 0;  ///< Clock entries that named no event.
};

/// Throws Error for clocks that contradict themselves, or unless `allow_missing`, name an absent event.
Causality find_causality(const std::vector<Stamp>& stamps, const std::function<Location(std::size_t)>& locate,
                         bool allow_missing);

bool is_vector_clock(std::string_view text);

}  // namespace hearsay::log
