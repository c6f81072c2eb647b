// Local formulas that compare where two sd-paths lead (paper, sections 3.2.1, 3.2.2 and 3.3).
// The two paths start at one place, and the formula is meant for that place, as in sd_formulas.h.
#pragma once

#include <optional>
#include <unordered_map>

#include "translate/sd_formulas.h"

namespace hearsay::translate {

class Comparisons {
 public:
  using Formula = logic::Formula;

  Comparisons(logic::Formulas& formulas, Architecture& architecture, SdFormulas& paths, Budget& budget)
      : f_(formulas), architecture_(architecture), paths_(paths), budget_(budget) {}

  /// a(e) and b(e) exist, and are one event (Proposition 3.12).
  Formula Eq(SdView a, SdView b);
  /// a(e) and b(e) exist, and a(e) <= b(e) (Proposition 3.9).
  Formula Leq(SdView a, SdView b);
  /// The trace formulas that say the same of a(L(i)) and b(L(j)) (Lemma 3.20). Here the paths start at any
  /// locations that hold i and j.
  Formula EQ(std::uint32_t i, std::uint32_t j, SdView a, SdView b);
  Formula LEQ(std::uint32_t i, std::uint32_t j, SdView a, SdView b);

 private:
  Formula leq_apart(SdView a, SdView b);
  Formula half_eq(SdView a, SdView b);
  std::optional<Formula> acknowledged(SdView a, SdView b);
  Formula last_events_at(std::uint32_t i, std::uint32_t j, Place first, Place second);

  logic::Formulas& f_;
  Architecture& architecture_;
  SdFormulas& paths_;
  Budget& budget_;
  std::unordered_map<SdPath, Formula> leqs_;
  std::unordered_map<SdPath, Formula> half_eqs_;
};

}  // namespace hearsay::translate
