// Sets kept as sorted vectors.
#pragma once

#include <algorithm>

namespace hearsay {

template <class Elements>
void sort_distinct(Elements& elements) {
  if (elements.size() < 2) return;
  std::ranges::sort(elements);
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
}

}  // namespace hearsay
