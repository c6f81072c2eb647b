#pragma once

#include <algorithm>

#include "automata/monoid.h"

namespace hearsay::automata {

inline bool is_permutation(const Transformation& map) {
  return std::ranges::is_permutation(map, identity(map.size()));
}

}  // namespace hearsay::automata
