#include "translate/views.h"

#include <algorithm>
#include <cassert>
#include <map>

#include "automata/monoid.h"
#include "base/text.h"
#include "hearsay/error.h"

namespace hearsay::translate {
namespace {

using Processes = std::vector<bool>;

class Planner {
 public:
  Planner(const Alphabet& alphabet, const Limits& limits)
      : alphabet_(alphabet), limits_(limits), actions_on_(alphabet.processes.size()) {
    for (std::uint32_t action = 0; action < alphabet.actions.size(); ++action) {
      for (const std::uint32_t process : location(action)) actions_on_[process].push_back(action);
    }
  }

  ViewPlan run() {
    plan_.closing = shares(closing_order(), Processes(actions_on_.size(), true));
    // Planning one view may call for more.
    for (std::size_t planned = 0; planned < plan_.views.size();) plan_updates(planned++);
    std::vector<std::size_t> sizes;
    sizes.reserve(plan_.views.size());
    for (const View& view : plan_.views) sizes.push_back(std::ranges::count(view.region, true));
    plan_.order = automata::identity(plan_.views.size());
    std::ranges::sort(plan_.order, {}, [&](std::uint32_t view) { return std::pair(sizes[view], view); });
    assert(feeds_forward(sizes));
    return std::move(plan_);
  }

 private:
  /// Whether each view reads only itself and views of smaller regions.
  bool feeds_forward(const std::vector<std::size_t>& sizes) const {
    for (std::uint32_t reader = 0; reader < plan_.views.size(); ++reader) {
      const auto may_read = [&](std::uint32_t share) {
        return std::ranges::all_of(plan_.shares[share].views, [&](std::uint32_t read) {
          return read == reader || sizes[read] < sizes[reader];
        });
      };
      for (const auto& update : plan_.views[reader].updates) {
        if (!std::ranges::all_of(update.second, may_read)) return false;
      }
    }
    return true;
  }

  const std::vector<std::uint32_t>& location(std::uint32_t action) const {
    return alphabet_.actions[action].processes;
  }

  bool within(std::uint32_t action, const Processes& region) const {
    return std::ranges::all_of(location(action), [&](std::uint32_t process) { return region[process]; });
  }

  /// Breadth first along the actions within `allowed`, going on only from processes of `through`.
  std::vector<std::uint32_t> reach(std::uint32_t origin, const Processes& allowed,
                                   const Processes& through) const {
    std::vector<std::uint32_t> reached{origin};
    Processes seen(allowed.size());
    seen[origin] = true;
    for (std::size_t done = 0; done < reached.size(); ++done) {
      if (!through[reached[done]]) continue;
      for (const std::uint32_t action : actions_on_[reached[done]]) {
        if (!within(action, allowed)) continue;
        for (const std::uint32_t process : location(action)) {
          if (!seen[process]) reached.push_back(process);
          seen[process] = true;
        }
      }
    }
    return reached;
  }

  Processes connected(std::uint32_t process, const Processes& allowed) const {
    Processes region(allowed.size());
    for (const std::uint32_t member : reach(process, allowed, allowed)) region[member] = true;
    return region;
  }

  /// Outwards from the busiest process, so that on a tree each view is a subtree.
  std::vector<std::uint32_t> closing_order() const {
    std::vector<std::uint32_t> roots = automata::identity(actions_on_.size());
    std::ranges::sort(roots, {},
                      [&](std::uint32_t root) { return std::pair(-std::ssize(actions_on_[root]), root); });
    Processes left(actions_on_.size(), true);
    std::vector<std::uint32_t> order;
    for (const std::uint32_t root : roots) {
      if (!left[root] || actions_on_[root].empty()) continue;
      for (const std::uint32_t process : reach(root, left, left)) {
        order.push_back(process);
        left[process] = false;
      }
    }
    return order;
  }

  void plan_updates(std::size_t index) {
    const std::uint32_t process = plan_.views[index].process;
    const Processes region = plan_.views[index].region;
    for (const std::uint32_t action : actions_on_[process]) {
      if (!within(action, region)) continue;
      std::vector<std::uint32_t> participants = location(action);
      std::iter_swap(participants.begin(), std::ranges::find(participants, process));
      auto parts = shares(participants, region);
      plan_.views[index].updates.emplace_back(action, std::move(parts));
    }
  }

  /// Each process in turn adds what those before it have not.
  std::vector<std::uint32_t> shares(const std::vector<std::uint32_t>& processes, Processes allowed) {
    std::vector<std::uint32_t> found;
    for (const std::uint32_t process : processes) {
      const std::uint32_t uncut = view(process, allowed);
      const auto [entry, is_new] = share_of_.emplace(uncut, plan_.shares.size());
      if (is_new) plan_.shares.push_back(plan_share(uncut));
      found.push_back(entry->second);
      allowed[process] = false;
    }
    return found;
  }

  Share plan_share(std::uint32_t uncut) {
    Share share{plan_.views[uncut].process, {uncut}};
    const Processes region = plan_.views[uncut].region;
    Processes others(region.size(), true);
    others[share.process] = false;
    std::map<std::uint32_t, std::uint32_t> places{{uncut, 0}};
    for (std::uint32_t source = 0; source < region.size(); ++source) {
      if (!region[source] || source == share.process) continue;
      Share::Cut cut{source, reach(source, others, region)};
      std::erase_if(cut.listeners, [&](std::uint32_t listener) { return region[listener]; });
      if (cut.listeners.empty()) continue;
      for (std::uint32_t from = 0, known = share.views.size(); from < known; ++from) {
        Processes rest = plan_.views[share.views[from]].region;
        if (!rest[source]) continue;
        rest[source] = false;
        const auto [to, is_new] = places.emplace(view(share.process, rest), share.views.size());
        if (is_new) share.views.push_back(to->first);
        cut.moves.emplace_back(from, to->second);
      }
      share.cuts.push_back(std::move(cut));
    }
    return share;
  }

  std::uint32_t view(std::uint32_t process, const Processes& allowed) {
    if (++reads_ > limits_.stages) {
      throw Error("distributing the automaton takes more than " + counted(limits_.stages, "step") +
                      ", since its processes are connected in so many ways",
                  "use fewer processes or shared actions, or raise --max-stages");
    }
    const auto [entry, is_new] =
        views_.emplace(std::pair(process, connected(process, allowed)), plan_.views.size());
    if (is_new) plan_.views.push_back({process, entry->first.second});
    return entry->second;
  }

  const Alphabet& alphabet_;
  const Limits& limits_;
  std::vector<std::vector<std::uint32_t>> actions_on_;
  ViewPlan plan_;
  std::map<std::pair<std::uint32_t, Processes>, std::uint32_t> views_;
  std::map<std::uint32_t, std::uint32_t> share_of_;  ///< By uncut view.
  std::size_t reads_ = 0;
};

}  // namespace

ViewPlan plan_views(const Alphabet& alphabet, const Limits& limits) {
  return Planner(alphabet, limits).run();
}

}  // namespace hearsay::translate
