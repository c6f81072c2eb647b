#include "translate/architecture.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace hearsay::translate {

bool never_below(SdView high, SdView low) {
  std::size_t matched = 1;
  for (const Place place : low.substr(1)) {
    if (matched < high.size() && high[matched] == place) ++matched;
  }
  return matched == high.size();
}

bool always_above(SdView high, SdView low) {
  return length(low) > 0 && never_below(high, prefix(low, length(low) - 1));
}

Architecture::Architecture(const Alphabet& alphabet, Budget& budget)
    : budget_(budget), places_(alphabet.processes.size()) {
  std::set<std::vector<std::uint32_t>> locations;
  for (const Action& action : alphabet.actions) locations.insert(action.processes);
  processes_.assign(locations.begin(), locations.end());
  for (Place place = 0; place < processes_.size(); ++place) {
    for (const std::uint32_t process : processes_[place]) places_[process].push_back(place);
  }
  std::vector<std::uint32_t>& everyone = processes_.emplace_back(places_.size());
  std::iota(everyone.begin(), everyone.end(), 0);
  routes_.resize(processes_.size());
}

bool Architecture::holds(Place place, std::uint32_t process) const {
  return std::ranges::binary_search(processes_[place], process);
}

std::optional<std::uint32_t> Architecture::common_process(Place a, Place b, Place c) const {
  for (const std::uint32_t process : processes_[b]) {
    if (holds(a, process) && holds(c, process)) return process;
  }
  return std::nullopt;
}

const std::vector<SdPath>& Architecture::routes(Place from, Place to) {
  static const std::vector<SdPath> none;
  if (routes_[from].empty()) explore(from);
  const auto found = routes_[from].find(to);
  return found == routes_[from].end() ? none : found->second;
}

// In a shortest chain of events that each share a process with the next, no others share one. So the routes
// are the chordless paths among the locations: only one between any two if the architecture is acyclic.
void Architecture::explore(Place from) {
  constexpr std::size_t items_per_route = 4;
  std::vector<SdPath> pending{SdPath{from}};
  while (!pending.empty()) {
    const SdPath route = std::move(pending.back());
    pending.pop_back();
    routes_[from][route.back()].push_back(route);
    std::set<Place> neighbours;
    for (const std::uint32_t process : processes_[route.back()]) {
      neighbours.insert(places_[process].begin(), places_[process].end());
    }
    neighbours.erase(route.back());
    budget_.spend_time(neighbours.size() * (route.size() + items_per_route));
    for (const Place next : neighbours) {
      const auto chord = [&](Place earlier) { return common_process(earlier, next, next).has_value(); };
      if (std::any_of(route.rbegin() + 1, route.rend(), chord)) continue;
      budget_.spend_memory(items_per_route + route.size() / 2);
      pending.push_back(route + next);
    }
  }
}

std::vector<SdPath> Architecture::routes_to_y(Place from, std::uint32_t process) {
  std::vector<SdPath> found;
  for (const Place to : places_[process]) {
    if (holds(from, process)) {
      found.push_back({from, to});
      continue;
    }
    for (const SdPath& route : routes(from, to)) {
      // A route that is on the process a step earlier has passed a later event of it.
      if (!holds(route[length(route) - 1], process)) found.push_back(route);
      budget_.spend_time(route.size());
    }
  }
  return found;
}

}  // namespace hearsay::translate
