// Zones by name, from the system's zone data.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace hearsay::log {

/// Seconds east of UTC in a zone such as CEST or Europe/Paris, when its clocks show `local` (seconds since
/// 1970; nothing if the date is not known). Nothing if there is no such zone. Throws BadRecord if the name
/// stands for several offsets then.
std::optional<std::int32_t> zone_offset(std::string_view name, std::optional<std::int64_t> local);

}  // namespace hearsay::log
