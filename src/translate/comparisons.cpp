#include "translate/comparisons.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace hearsay::translate {
namespace {

using logic::falsity;
using logic::Formula;

bool may_meet(SdView a, SdView b) { return !always_above(a, b) && !always_above(b, a); }

}  // namespace

Formula Comparisons::Eq(SdView a, SdView b) {
  if (a.back() != b.back() || !may_meet(a, b)) return falsity;
  const Formula not_above = half_eq(a, b);
  return f_.both(not_above, half_eq(b, a));
}

Formula Comparisons::Leq(SdView a, SdView b) {
  // After the steps that they share, the paths are compared once, and one bit is carried back.
  const std::size_t shared = std::ranges::mismatch(a, b).in1 - a.begin() - 1;
  return paths_.diamond(prefix(a, shared), leq_apart(a.substr(shared), b.substr(shared)));
}

// Lemma 3.13: the first prefix of `a` that leads into the past of b(e) leads to the last event of its
// location there, and so does some route from b(e).
Formula Comparisons::leq_apart(SdView a, SdView b) {
  budget_.spend_time(a.size() + b.size());
  if (never_below(b, a)) return paths_.defined(a);
  if (always_above(a, b)) return falsity;
  const SdPath key = architecture_.key(a, b);
  if (const auto found = leqs_.find(key); found != leqs_.end()) return found->second;

  Formula somewhere = falsity;
  std::vector<SdPath> covered;  // Each `far` for which a(e) <= far(e) implies `somewhere`.
  for (std::size_t steps = length(a); steps > 0; --steps) {
    const SdView head = prefix(a, steps);
    for (const SdPath& route : architecture_.routes(b.back(), head.back())) {
      const SdPath onward = joined(b, route);
      const SdPath far = joined(onward, a.substr(steps));
      budget_.spend_time(far.size() + covered.size());
      if (!may_meet(head, onward) || std::ranges::count(covered, far) != 0) continue;
      const std::optional<Formula> exact = acknowledged(head, onward);
      if (exact && steps == length(a)) covered.push_back(far);
      // Half of Eq is enough: all that it lets through besides is head(e) < onward(e) <= b(e).
      somewhere = f_.either(somewhere, exact ? *exact : half_eq(head, onward));
    }
  }
  const Formula result = somewhere == falsity ? falsity : f_.both(somewhere, paths_.defined(a));
  budget_.spend_memory(key.size());
  return leqs_[key] = result;
}

// True if a(e) = b(e), and false unless both exist and a(e) <= b(e). The paths end at one place.
// If b(e) < a(e), Lemma 3.13 gives a route from a(e) to some prefix of b. With the rest of b that is a loop
// from a(e) to b(e), whose separating set tells them apart.
Formula Comparisons::half_eq(SdView a, SdView b) {
  const SdPath key = architecture_.key(a, b);
  if (const auto found = half_eqs_.find(key); found != half_eqs_.end()) return found->second;
  Formula result = paths_.defined(a);
  result = f_.both(result, paths_.defined(b));
  for (std::size_t steps = 1; steps < length(b); ++steps) {
    const SdView head = prefix(b, steps);
    for (const SdPath& route : architecture_.routes(a.back(), head.back())) {
      const SdPath onward = joined(a, route);
      budget_.spend_time(onward.size() + head.size());
      if (!may_meet(head, onward)) continue;
      // A direct test that b passes below a(e) here costs less than carrying a counter along both paths.
      if (const std::optional<Formula> below = acknowledged(head, onward)) {
        result = f_.both(result, !*below);
        continue;
      }
      const SdPath loop = joined(route, b.substr(steps));
      const std::vector<Formula>& left = paths_.separators_through(a, loop);
      const std::vector<Formula>& right = paths_.separators_through(b, loop);
      for (std::size_t bit = 0; bit < left.size(); ++bit) {
        result = f_.both(result, f_.iff(left[bit], right[bit]));
      }
      paths_.settle();
    }
  }
  budget_.spend_memory(key.size());
  return half_eqs_[key] = result;
}

// Leq(a, b) with no counter, where b goes out, comes back the same way, and then follows a. That is every
// case in an acyclic architecture. It asks whether the last news has been acknowledged: a(e) <= b(e) when the
// last event at which a's tail was fresh lies at or before the event where b joins that tail.
// Each round keeps the question "is the last marked event at or before b(e)?", and shortens b by a step.
std::optional<Formula> Comparisons::acknowledged(SdView a, SdView b) {
  if (!b.substr(1).ends_with(a.substr(1))) return std::nullopt;
  b.remove_suffix(length(a) - 1);
  const auto meeting = [&](SdView path) {
    return architecture_.common_process(path[0], path.back(), path[length(path) - 1]);
  };
  budget_.spend_time(b.size());
  for (SdView rest = b; length(rest) > 1;) {
    if (rest[1] != rest.back() && !meeting(rest)) return std::nullopt;
    rest = rest[1] == rest.back() ? rest.substr(1) : prefix(rest, length(rest) - 1);
  }

  Formula mark = paths_.fresh(a.substr(1));
  std::vector<std::pair<SdView, Formula>> demands;  // Go along the path, and there the formula must hold.
  while (length(b) > 1) {
    if (b[1] == b.back()) {
      // No marked event is later than b's first step, so the question moves there, unless that is marked.
      demands.emplace_back(prefix(b, 1), !mark);
      b.remove_prefix(1);
    } else {
      // b's last step lands on or after the marked event if it starts on or after the next event of its
      // place.
      const Place before = b[length(b) - 1];
      demands.emplace_back(prefix(b, 0), !paths_.pending(b[0], *meeting(b), mark, before));
      mark = paths_.next_after(mark, b.back(), before);
      b.remove_suffix(1);
    }
  }
  Formula result = paths_.last(b[0], architecture_.carrier(b[0], b[1]), mark, logic::truth);
  for (; !demands.empty(); demands.pop_back()) {
    result = paths_.diamond(demands.back().first, f_.both(demands.back().second, result));
  }
  paths_.settle();
  return result;
}

Formula Comparisons::last_events_at(std::uint32_t i, std::uint32_t j, Place first, Place second) {
  const Formula left = f_.end_at(i, paths_.at(first));
  return f_.both(left, f_.end_at(j, paths_.at(second)));
}

// Where L(i) has the location of a's start, it is the last event of that location: one step from the end.
// Lemma 3.19 is then Lemma 3.13, at an event that follows all others.
Formula Comparisons::EQ(std::uint32_t i, std::uint32_t j, SdView a, SdView b) {
  const Formula equal = Eq(architecture_.end() + SdPath(a), architecture_.end() + SdPath(b));
  return f_.both(equal, last_events_at(i, j, a[0], b[0]));
}

Formula Comparisons::LEQ(std::uint32_t i, std::uint32_t j, SdView a, SdView b) {
  const Formula below = Leq(architecture_.end() + SdPath(a), architecture_.end() + SdPath(b));
  return f_.both(below, last_events_at(i, j, a[0], b[0]));
}

}  // namespace hearsay::translate
