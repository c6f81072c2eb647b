#include "support/shuffle.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "support/evaluator.h"

namespace hearsay::testing {

std::vector<std::size_t> shuffle_independent(const spec::Spec& spec, Trace& trace, unsigned seed) {
  std::vector<std::set<std::pair<Carrier, std::vector<std::string>>>> places(trace.size());
  const Evaluator evaluator(spec, trace);
  for (const Evaluator::Lifeline& lifeline : evaluator.lifelines()) {
    for (const std::size_t event : lifeline.events) places[event].emplace(lifeline.carrier, lifeline.ids);
  }
  for (std::uint32_t c = 0; c < spec.alphabet.channels.size(); ++c) {
    const Channel& channel = spec.alphabet.channels[c];
    for (std::size_t event = 0; channel.unicast && event < trace.size(); ++event) {
      for (const std::uint32_t field : {channel.send.fields[0], channel.receive.fields[0]}) {
        for (const std::string& id : trace[event].values(spec.alphabet.fields[field]))
          places[event].insert({Carrier::channel(c), {id}});
      }
    }
  }
  std::mt19937 random(seed);
  std::vector<std::size_t> origins(trace.size());
  std::iota(origins.begin(), origins.end(), 0);
  for (std::size_t tries = 0; trace.size() > 1 && tries < 30 * trace.size(); ++tries) {
    const std::size_t at = random() % (trace.size() - 1);
    const auto& first = places[origins[at]];
    if (std::ranges::find_first_of(first, places[origins[at + 1]]) != first.end()) continue;
    std::swap(trace[at], trace[at + 1]);
    std::swap(origins[at], origins[at + 1]);
  }
  return origins;
}

}  // namespace hearsay::testing
