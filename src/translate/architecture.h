// The locations of a closed alphabet, and the routes along which news travels between them.
//
// The events of one location are totally ordered. So where locations T and U share a process, "the last
// U-event before this T-event" is the paper's `?at(T); prev(i, at(U))`, whichever shared i is taken. These
// are the only steps needed, which makes an sd-path (paper, section 3.1) a word over locations.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "translate/budget.h"

namespace hearsay::translate {

/// The number of a location: a set of processes that is loc(a) for some action a.
using Place = char32_t;

/// The place where the path starts, then the place of each step. Neighbours share a process.
using SdPath = std::u32string;
using SdView = std::u32string_view;

inline std::size_t length(SdView path) { return path.size() - 1; }
/// The first `steps` steps.
inline SdView prefix(SdView path, std::size_t steps) { return path.substr(0, steps + 1); }
/// `second` starts where `first` ends.
inline SdPath joined(SdView first, SdView second) { return SdPath(first).append(second.substr(1)); }

/// Whether the steps of `high` are a subsequence of those of `low`, which starts at the same place. Steps
/// are monotone (Lemma 3.3), so then high(e) exists wherever low(e) does, and low(e) <= high(e).
bool never_below(SdView high, SdView low);
/// The same with a step of `low` to spare, so that low(e) < high(e).
bool always_above(SdView high, SdView low);

class Architecture {
 public:
  Architecture(const Alphabet& alphabet, Budget& budget);

  /// The end of the trace, taken as an event on every process. Paths may start there. Locations come before.
  Place end() const { return static_cast<Place>(processes_.size() - 1); }
  const std::vector<std::uint32_t>& processes(Place place) const { return processes_[place]; }
  /// The locations that hold the process.
  const std::vector<Place>& places(std::uint32_t process) const { return places_[process]; }
  bool holds(Place place, std::uint32_t process) const;
  bool local(Place place) const { return place != end() && processes_[place].size() == 1; }
  /// The first process that all three hold.
  std::optional<std::uint32_t> common_process(Place a, Place b, Place c) const;
  /// The process that a step moves on.
  std::uint32_t carrier(Place from, Place to) const { return *common_process(from, to, to); }
  /// One word for a pair of paths, to remember results by.
  SdPath key(SdView a, SdView b) const { return SdPath(a).append(1, end()).append(b); }

  /// From any event of `from`, one of these leads to the last event of `to` at or before it.
  const std::vector<SdPath>& routes(Place from, Place to);
  /// From any event of `from`, one of these leads to Y(process), and none further (Proposition 3.6).
  std::vector<SdPath> routes_to_y(Place from, std::uint32_t process);

 private:
  void explore(Place from);

  Budget& budget_;
  std::vector<std::vector<std::uint32_t>> processes_;
  std::vector<std::vector<Place>> places_;
  std::vector<std::map<Place, std::vector<SdPath>>> routes_;  ///< By start, once explored; then by end.
};

}  // namespace hearsay::translate
