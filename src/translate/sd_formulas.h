// Local formulas about one sd-path: where it leads, when that changes, and the counters that tell an event
// from its image (paper, section 3.2.3).
//
// A formula cannot name an event, so it cannot ask outright whether two paths lead to the same one. But if
// b(e) lies before a(e), then one of a few loops leads from a(e) to b(e), and it is enough to tell each event
// from its image under that loop. Call a loop fresh at an event if it leads somewhere new, and count the
// events where it is. From loop(e) to e the count grows by at least 1, and by at most the loop's length. So
// its low bits differ between the two, and those bits are the separating formulas.
//
// Take the loop "the previous event of this location", on the events e1 e2 e3 e4. It is fresh at all but e1,
// so the counts are 0 1 2 3. One bit, 0 1 0 1, differs between each event and the one before it.
//
// A formula about a path is meant for the events of the path's start. From Architecture::end() it is a trace
// formula.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "logic/formulas.h"
#include "translate/architecture.h"

namespace hearsay::translate {

class SdFormulas {
 public:
  using Formula = logic::Formula;

  SdFormulas(logic::Formulas& formulas, const Architecture& architecture, Budget& budget);

  /// The event's processes are exactly those of the place.
  Formula at(Place place) const { return at_[place]; }
  /// `<prev(process, test)> body`, asked at `from`, which holds the process.
  Formula last(Place from, std::uint32_t process, Formula test, Formula body);
  /// `<path> body`, as nested local modalities (Lemma 3.3).
  Formula diamond(SdView path, Formula body);
  Formula defined(SdView path) { return diamond(path, logic::truth); }

  /// Some `mark` event lies before this one, with no event of `place` between them. The process holds them
  /// all.
  Formula pending(Place from, std::uint32_t process, Formula mark, Place place);
  /// Marks the first event of `place` after each `mark` event. Those are events of `marked`.
  Formula next_after(Formula mark, Place marked, Place place);
  /// The paper's ψ, `<path> & !same(path)`: the path leads to an event that it never led to before.
  Formula fresh(SdView path);

  /// The path leads where it did from the previous event of its start (Proposition 3.16).
  Formula same(SdView path);
  /// The path is defined, and the number of earlier events where it was fresh is k modulo n, a power of two
  /// (Lemma 3.17).
  Formula Mod(std::uint32_t k, std::uint32_t n, SdView path);
  /// The paper's Ξ, less the negations: one of these differs between e and path(e) (Proposition 3.14).
  std::vector<Formula> separating_set(SdView path);
  /// `<path> ξ` wherever the path is defined, for each ξ of separating_set(loop). The path has a step, and
  /// ends at the loop.
  const std::vector<Formula>& separators_through(SdView path, SdView loop);

  /// Charges for the formulas made since the last call.
  void settle();

 private:
  /// The low bits of the number of `counted` events, before this event and up to it.
  struct Count {
    std::vector<Formula> before;
    std::vector<Formula> including;
  };

  Count count(std::uint32_t process, Formula counted, std::uint32_t bits);
  Formula stage(std::uint32_t size_before, Formula formula);
  std::vector<Formula> separators_one_step(Place from, SdView loop);

  logic::Formulas& f_;
  const Architecture& architecture_;
  Budget& budget_;
  std::vector<Formula> at_;
  std::unordered_map<SdPath, std::vector<Formula>> separators_;
  std::size_t settled_;
};

}  // namespace hearsay::translate
