#include "inspect/precedence.h"

#include <map>
#include <set>
#include <utility>

namespace hearsay::inspect {

std::optional<Precedence> find_precedence(std::span<const Step> steps) {
  using Action = std::string_view;
  struct Past {
    std::set<Action> actions;
    Action last;
  };
  std::map<std::pair<Action, Action>, std::size_t> adjacent;
  std::map<std::string_view, Past> pasts;
  for (const Step& step : steps) {
    if (step.action.empty()) continue;
    for (const std::string& member : step.members) {
      const Action last = std::exchange(pasts[member].last, step.action);
      if (!last.empty() && last != step.action) ++adjacent[{step.action, last}];
    }
  }
  for (const Step& step : steps) {
    const auto has_in_past = [&](Action first) {
      for (const std::string& member : step.members) {
        if (!pasts[member].actions.contains(first)) return false;
      }
      return !step.members.empty();
    };
    auto pair = adjacent.lower_bound({step.action, ""});
    while (pair != adjacent.end() && pair->first.first == step.action)
      pair = has_in_past(pair->first.second) ? std::next(pair) : adjacent.erase(pair);
    for (const std::string& member : step.members) pasts[member].actions.insert(step.action);
  }
  std::optional<Precedence> best;
  std::size_t most = 0;
  for (const auto& [pair, count] : adjacent) {
    if (count <= most) continue;
    most = count;
    best = Precedence{std::string(pair.second), std::string(pair.first)};
  }
  return best;
}

}  // namespace hearsay::inspect
