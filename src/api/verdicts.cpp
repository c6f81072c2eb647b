#include "hearsay/verdicts.h"

#include <algorithm>

#include "api/compiled.h"
#include "base/bits.h"

namespace hearsay {

std::span<const Word> Verdicts::column(std::size_t index) const {
  return {words_ + index * words_for(events_), words_for(events_)};
}

bool Verdicts::ok() const {
  return std::all_of(words_, words_ + rules_ * words_for(events_), [](Word word) { return word == 0; });
}

std::span<const Word> Verdicts::broken(std::size_t rule) const {
  api::check_position(rule, rules_, "rule");
  return column(rule);
}

bool Verdicts::holds(std::size_t rule, std::size_t event) const {
  api::check_position(event, events_, "event");
  return !get_bit(broken(rule).data(), event);
}

bool Verdicts::let(std::size_t let, std::size_t event) const {
  api::check_position(let, lets_, "let");
  api::check_position(event, events_, "event");
  return get_bit(column(rules_ + let).data(), event);
}

std::size_t Verdicts::count_violations(std::size_t rule) const {
  std::size_t count = 0;
  for (const Word word : broken(rule)) {
    if (word != 0) count += std::popcount(word);
  }
  return count;
}

std::vector<Violation> Verdicts::violations() const {
  std::vector<Violation> found;
  for (std::size_t rule = 0; rule < rules_; ++rule) {
    for_each_bit(column(rule).data(), events_, [&](std::size_t event) { found.push_back({rule, event}); });
  }
  std::ranges::sort(found, {},
                    [](Violation violation) { return std::pair(violation.event, violation.rule); });
  return found;
}

}  // namespace hearsay
