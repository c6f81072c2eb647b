// A checksum of all that gives a monitor's bits their meaning, so that state never passes between two that
// differ.
#pragma once

#include <cstdint>

#include "cascade/cascade.h"

namespace hearsay::api {

std::uint32_t fingerprint_of(const cascade::Cascade& cascade);

}  // namespace hearsay::api
