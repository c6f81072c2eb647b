#include "log/sort/keys.h"

#include <algorithm>
#include <numeric>

#include "log/sort/key_maker.h"

namespace hearsay::log {

std::vector<std::size_t> SortKeys::order(Observations& observations) const {
  KeySurvey survey(options_, 1);
  for (const std::string_view text : texts_) survey.note(text, 0);
  KeyMaker maker(field_, options_, survey.findings(), true, observations);
  std::vector<std::string> keys(texts_.size());
  for (std::size_t key = 0; key < keys.size(); ++key) {
    maker.append(texts_[key], 0, [&] { return locate_(key); }, keys[key]);
  }
  std::vector<std::size_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(keys)) {
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
  }
  return order;
}

}  // namespace hearsay::log
