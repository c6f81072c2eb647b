// The order of the events on one span's lifeline: its own start and finish, and those of its children in the
// same resource. All their times come from one clock, and this is the only place where times are compared.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "log/formats/spans/store.h"

namespace hearsay::log::spans {

// The events of the span numbered n are 2n and 2n + 1.
constexpr std::uint32_t start_of(std::uint32_t span) { return 2 * span; }
constexpr std::uint32_t finish_of(std::uint32_t span) { return 2 * span + 1; }
constexpr std::uint32_t span_of(std::uint32_t event) { return event / 2; }
constexpr bool is_finish(std::uint32_t event) { return event % 2 == 1; }

/// `spans` are sorted by id. `parent` is `none` if it is missing from the log.
std::vector<std::uint32_t> order_lifeline(std::span<const Span> spans, std::uint32_t parent,
                                          std::span<const std::uint32_t> children);

}  // namespace hearsay::log::spans
