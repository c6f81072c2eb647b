// Visiting and rewriting formulas without recursion: chains of `let`s can be very deep.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "logic/formulas.h"

namespace hearsay::logic {

/// A formula's node or a path.
struct Term {
  bool is_path = false;
  std::uint32_t number = 0;

  static Term of(Formula formula) { return {false, formula.node()}; }
  static Term of(Path path) { return {true, path.id}; }
  Formula formula() const { return {number << 1}; }
  Path path() const { return {number}; }
};

struct Operands {
  Term pair[2];
  std::size_t count = 0;
  std::vector<Term> many;  ///< In place of the pair, for a data operator.

  const Term* begin() const { return many.empty() ? pair : many.data(); }
  const Term* end() const { return begin() + count; }
};

Operands operands(const Formulas& formulas, Term term);

/// Hands out each term once over its life, operands first.
class Walk {
 public:
  /// The terms under `root`, itself included, that no earlier call returned.
  std::vector<Term> discover(const Formulas& formulas, Formula root);

 private:
  std::vector<bool> seen_[2];
};

/// Rebuilds formulas bottom-up, remembering the results.
class Rewriter {
 public:
  /// Gets each node, not negated and with its operands already rewritten, and returns its replacement.
  using Rule = std::function<Formula(Formula)>;

  Rewriter(Formulas& formulas, Rule rule) : formulas_(formulas), rule_(std::move(rule)) {}

  Formula operator()(Formula formula);

 private:
  Formula known(Formula formula) const { return nodes_[formula.node()].negated_if(formula.negated()); }
  Formula rebuild(Formula formula);
  Path rebuild(Path path);

  Formulas& formulas_;
  Rule rule_;
  Walk walk_;
  std::vector<Formula> nodes_;
  std::vector<Path> paths_;
};

/// `end φ` in terms of `end@i` and the L constants (paper, proof of Theorem 3.1).
Formula expand_end_maximal(Formulas& formulas, std::uint32_t processes, Formula body);

}  // namespace hearsay::logic
