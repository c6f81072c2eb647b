#include "logic/walk.h"

#include <utility>

namespace hearsay::logic {

Operands operands(const Formulas& formulas, Term term) {
  if (term.is_path) {
    const PathNode node = formulas[term.path()];
    switch (node.kind) {
      case PathKind::back: return {};
      case PathKind::prev:
      case PathKind::test: return {{Term::of(node.test())}, 1};
      case PathKind::star: return {{Term::of(node.left())}, 1};
      case PathKind::sequence:
      case PathKind::choice: return {{Term::of(node.left()), Term::of(node.right())}, 2};
    }
  }
  const Node node = formulas[term.formula()];
  switch (node.kind) {
    case Kind::conjunction:
    case Kind::difference: return {{Term::of(node.left()), Term::of(node.right())}, 2};
    case Kind::diamond: return {{Term::of(node.path()), Term::of(node.right())}, 2};
    case Kind::some_member:
    case Kind::end_at:
    case Kind::end_maximal:
    case Kind::some_member_end: return {{Term::of(node.right())}, 1};
    case Kind::data: {
      Operands inputs{.count = formulas.inputs(node.index()).size()};
      for (const Formula input : formulas.inputs(node.index())) inputs.many.push_back(Term::of(input));
      return inputs;
    }
    case Kind::constant:
    case Kind::test:
    case Kind::on_process:
    case Kind::y_leq:
    case Kind::l_leq:
    case Kind::accepts: break;
  }
  return {};
}

std::vector<Term> Walk::discover(const Formulas& formulas, Formula root) {
  seen_[0].resize(formulas.size());
  seen_[1].resize(formulas.path_count());
  std::vector<Term> found;
  std::vector<std::pair<Term, bool>> pending{{Term::of(root), false}};
  while (!pending.empty()) {
    const auto [term, expanded] = pending.back();
    pending.pop_back();
    std::vector<bool>& seen = seen_[term.is_path ? 1 : 0];
    if (expanded) {
      found.push_back(term);
    } else if (!seen[term.number]) {
      seen[term.number] = true;
      pending.emplace_back(term, true);
      const Operands below = operands(formulas, term);
      for (std::size_t at = below.count; at-- > 0;) pending.emplace_back(below.begin()[at], false);
    }
  }
  return found;
}

Formula Rewriter::operator()(Formula formula) {
  nodes_.resize(formulas_.size());
  paths_.resize(formulas_.path_count());
  for (const Term term : walk_.discover(formulas_, formula)) {
    if (term.is_path) {
      paths_[term.number] = rebuild(term.path());
      continue;
    }
    const Formula rebuilt = rebuild(term.formula());
    // A node that simplified into something else is made of parts that the rule has seen.
    const bool simplified = rebuilt.negated() || formulas_[rebuilt].kind != formulas_[term.formula()].kind;
    const Formula replacement = simplified ? rebuilt : rule_(rebuilt);
    nodes_[term.number] = replacement;
  }
  return known(formula);
}

Formula Rewriter::rebuild(Formula formula) {
  const Node node = formulas_[formula];
  switch (node.kind) {
    case Kind::conjunction: return formulas_.both(known(node.left()), known(node.right()));
    case Kind::difference: return formulas_.differ(known(node.left()), known(node.right()));
    case Kind::diamond: return formulas_.diamond(paths_[node.path().id], known(node.right()));
    case Kind::some_member: return formulas_.some_member(node.index(), known(node.right()));
    case Kind::end_at: return formulas_.end_at(node.index(), known(node.right()));
    case Kind::end_maximal: return formulas_.end_maximal(known(node.right()));
    case Kind::some_member_end: return formulas_.some_member_end(node.index(), known(node.right()));
    case Kind::data:  // Translations refuse data, and nothing else rewrites formulas of events.
    case Kind::constant:
    case Kind::test:
    case Kind::on_process:
    case Kind::y_leq:
    case Kind::l_leq:
    case Kind::accepts: break;
  }
  return formula;
}

Path Rewriter::rebuild(Path path) {
  const PathNode node = formulas_[path];
  switch (node.kind) {
    case PathKind::prev: return formulas_.prev(node.move(), known(node.test()));
    case PathKind::test: return formulas_.guard(known(node.test()));
    case PathKind::sequence: return formulas_.sequence(paths_[node.left().id], paths_[node.right().id]);
    case PathKind::choice: return formulas_.choice(paths_[node.left().id], paths_[node.right().id]);
    case PathKind::star: return formulas_.star(paths_[node.left().id]);
    case PathKind::back: break;
  }
  return path;
}

Formula expand_end_maximal(Formulas& formulas, std::uint32_t processes, Formula body) {
  Formula somewhere = falsity;
  for (std::uint32_t i = 0; i < processes; ++i) {
    Formula here = formulas.end_at(i, body);
    for (std::uint32_t j = 0; j < processes; ++j) {
      if (j == i) continue;
      const Formula below = formulas.l_leq({i, std::nullopt, j});
      here = formulas.both(here, formulas.implies(below, formulas.l_leq({j, std::nullopt, i})));
    }
    somewhere = formulas.either(somewhere, here);
  }
  return somewhere;
}

}  // namespace hearsay::logic
