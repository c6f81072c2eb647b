// How many rounds the slower random tests make.
#pragma once

#include <cstdlib>
#include <string>

namespace hearsay::testing {

/// HEARSAY_TEST_PERCENT scales the usual number: down for a slow build, or up for a longer search.
inline unsigned rounds(unsigned usual) {
  const char* percent = std::getenv("HEARSAY_TEST_PERCENT");
  return percent == nullptr ? usual : (usual * std::stoul(percent) + 99) / 100;
}

}  // namespace hearsay::testing
