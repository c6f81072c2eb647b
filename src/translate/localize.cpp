#include "translate/localize.h"

#include "logic/walk.h"
#include "translate/constants.h"

namespace hearsay::translate {

using logic::Formula;
using logic::Kind;

logic::Theory localize(logic::Theory theory, const Limits& limits) {
  logic::require_closed(theory, "localize");
  logic::Formulas& formulas = theory.formulas;
  logic::Rewriter expand_ends(formulas, [&](Formula formula) {
    const logic::Node node = formulas[formula];
    if (node.kind != Kind::end_maximal) return formula;
    return logic::expand_end_maximal(formulas, theory.alphabet.processes.size(), node.right());
  });
  const std::function<Formula(Formula)> eliminate = constant_eliminator(theory, limits);
  logic::Rewriter replace_constants(formulas, [&](Formula formula) {
    const Kind kind = formulas[formula].kind;
    return kind == Kind::y_leq || kind == Kind::l_leq ? eliminate(formula) : formula;
  });
  for (auto* list : {&theory.lets, &theory.assumptions, &theory.rules, &theory.finals}) {
    for (logic::Named& named : *list) named.formula = replace_constants(expand_ends(named.formula));
  }
  return theory;
}

}  // namespace hearsay::translate
