#include "translate/constants.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "translate/comparisons.h"

namespace hearsay::translate {
namespace {

using logic::falsity;
using logic::Formula;
using logic::Precedence;
using logic::truth;

/// The process that the left side's event is taken on.
std::uint32_t left_process(const Precedence& q) { return q.second.value_or(q.first); }

/// The constant that only says that q's left side exists.
Precedence existence(const Precedence& q) { return {q.first, q.second, left_process(q)}; }

class Eliminator {
 public:
  Eliminator(logic::Theory& theory, const Limits& limits)
      : f_(theory.formulas),
        budget_(limits),
        architecture_(theory.alphabet, budget_),
        paths_(f_, architecture_, budget_),
        comparisons_(f_, architecture_, paths_, budget_) {}

  Formula operator()(Formula constant) {
    const logic::Node node = f_[constant];
    if (node.kind == logic::Kind::y_leq) return y_constant(node.precedence());
    Precedence q = node.precedence();
    if (q.second == q.first) q.second.reset();  // L(i, i) is L(i).
    return precedes(architecture_.end(), q);
  }

 private:
  /// One way to reach the left side.
  struct Candidate {
    SdPath path;
    Formula applies = truth;
  };

  Formula y_constant(const Precedence& q) {
    Formula result = at_shared_events(q);
    for (Place place = 0; place < architecture_.end(); ++place) {
      if (architecture_.local(place)) result = f_.either(result, at_local_events(place, q));
    }
    return result;
  }

  Formula at_shared_events(const Precedence& q) {
    const Formula key = f_.y_leq(q);
    if (const auto found = shared_.find(key); found != shared_.end()) return found->second;
    Formula result = falsity;
    for (Place place = 0; place < architecture_.end(); ++place) {
      if (!architecture_.local(place))
        result = f_.either(result, f_.both(paths_.at(place), precedes(place, q)));
    }
    return shared_[key] = result;
  }

  // A local event learns nothing, so one stage carries the answer from an earlier event g of its process: the
  // previous one if the left side starts there, else the last shared one. Y(i) is g if g is on i, else g's
  // Y(i).
  Formula at_local_events(Place place, const Precedence& q) {
    const std::uint32_t own = architecture_.processes(place).front();
    const bool previous = q.first == own;
    const auto at_g = [&](const Precedence& r) { return previous ? y_constant(r) : at_shared_events(r); };
    // For g on q.last, everything that exists is below it.
    const auto given = [&](bool on_last) {
      const Precedence from_g{left_process(q), std::nullopt, on_last ? left_process(q) : q.last};
      const Formula on_first = q.second ? at_g(from_g) : falsity.negated_if(on_last);
      return previous ? on_first : f_.choose(f_.on(q.first), on_first, at_g(on_last ? existence(q) : q));
    };
    Formula answer = given(true);
    if (q.last != own) answer = f_.choose(f_.on(q.last), answer, given(false));
    return f_.both(paths_.at(place), paths_.last(place, own, previous ? truth : !paths_.at(place), answer));
  }

  // Corollaries 3.10 and 3.11, and at the end of the trace Theorem 3.18.
  Formula precedes(Place from, const Precedence& q) {
    std::vector<SdPath> right = architecture_.routes_to_y(from, q.last);
    // Another process's event that is below a local event is below the shared one before that.
    std::erase_if(right, [&](const SdPath& path) { return architecture_.local(path.back()); });
    Formula exists = falsity;
    Formula all_below = truth;
    for (const SdPath& path : left_paths(from, q)) {
      const Candidate left = without_local_steps(path);
      const Formula reached = f_.both(left.applies, paths_.defined(left.path));
      exists = f_.either(exists, reached);
      if (left_process(q) == q.last) continue;  // No event of a process is later than its last.
      Formula below = falsity;
      for (const SdPath& bound : right) below = f_.either(below, comparisons_.Leq(left.path, bound));
      all_below = f_.both(all_below, f_.implies(reached, below));
      paths_.settle();
    }
    return f_.both(exists, all_below);
  }

  std::vector<SdPath> left_paths(Place from, const Precedence& q) {
    std::vector<SdPath> firsts = architecture_.routes_to_y(from, q.first);
    if (!q.second) return firsts;
    std::vector<SdPath> all;
    for (const SdPath& first : firsts) {
      if (from == architecture_.end() && architecture_.holds(first.back(), *q.second)) {
        all.push_back(first);  // L(i, j) is not strict.
        continue;
      }
      for (const SdPath& second : architecture_.routes_to_y(first.back(), *q.second)) {
        all.push_back(joined(first, second));
        budget_.spend_time(all.size() * all.back().size());
      }
    }
    // Only the latest event matters, so a path that is never above another can go.
    std::ranges::sort(all, {}, [](SdView path) { return std::pair(path.size(), path); });
    std::vector<SdPath> kept;
    for (const SdPath& path : all) {
      if (std::ranges::none_of(kept, [&](const SdPath& other) { return never_below(other, path); })) {
        kept.push_back(path);
      }
    }
    return kept;
  }

  // A step to a local event is the best only if it goes just one event back. That local event has the other
  // processes' past that the event after it has from this process, and they hear of it only through that
  // event. So the step becomes a test, and no route or counter ever involves a local action.
  Candidate without_local_steps(SdView path) {
    Candidate result{SdPath{path.front()}};
    for (std::size_t step = length(path); step > 0; --step) {
      const Place from = path[step - 1];
      const Place to = path[step];
      if (architecture_.local(to)) {
        result.applies =
            paths_.last(from, architecture_.carrier(from, to), truth, f_.both(paths_.at(to), result.applies));
        continue;
      }
      result.path.insert(1, 1, to);
      if (result.applies != truth) result.applies = paths_.diamond(path.substr(step - 1, 2), result.applies);
    }
    return result;
  }

  logic::Formulas& f_;
  Budget budget_;
  Architecture architecture_;
  SdFormulas paths_;
  Comparisons comparisons_;
  std::map<Formula, Formula> shared_;
};

}  // namespace

std::function<Formula(Formula)> constant_eliminator(logic::Theory& theory, const Limits& limits) {
  // Made at the first constant: a spec with none should cost nothing.
  return [&theory, limits, eliminator = std::shared_ptr<Eliminator>()](Formula constant) mutable {
    if (!eliminator) eliminator = std::make_shared<Eliminator>(theory, limits);
    return (*eliminator)(constant);
  };
}

}  // namespace hearsay::translate
