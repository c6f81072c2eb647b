#include "translate/eliminate_states.h"

#include <algorithm>
#include <map>
#include <set>

#include "automata/monoid.h"
#include "base/components.h"

namespace hearsay::translate {
namespace {

using automata::Wire;
using logic::Formula;
using logic::Path;

struct Coefficient {
  Path path;
  std::size_t moves = 0;  ///< In the path written out, which is what compiling it costs.
};

/// unknown = known | the OR over `terms` of <path> other unknown
struct Equation {
  Formula known = logic::falsity;
  std::map<std::uint32_t, Coefficient> terms;
  std::set<std::uint32_t> users;  ///< The other equations that have a term for this unknown.
};

class StateEliminator {
 public:
  StateEliminator(const automata::GuardedAutomaton& automaton, automata::Circuit& circuit,
                  logic::Formulas& formulas, logic::Move move)
      : automaton_(automaton),
        circuit_(circuit),
        formulas_(formulas),
        back_(formulas.back(move)),
        sources_(automaton.states),
        equations_(automaton.states),
        after_(automaton.states),
        before_(automaton.states) {}

  std::optional<std::vector<Wire>> run(std::size_t most_moves) {
    // Each component is solved alone, with the earlier ones as plain tests.
    for (const std::vector<std::uint32_t>& component : strong_components(read_letters())) {
      write_equations(component);
      std::vector<std::uint32_t> order;
      for (std::set<std::uint32_t> left(component.begin(), component.end()); !left.empty();) {
        order.push_back(std::ranges::min(left, {}, [&](std::uint32_t state) { return growth(state); }));
        left.erase(order.back());
        eliminate(order.back());
        if (moves_ > most_moves) return std::nullopt;
      }
      std::for_each(order.rbegin(), order.rend(), [&](std::uint32_t state) { solve(state); });
    }
    return before_;
  }

 private:
  /// Returns the states that each state may follow. A constant letter follows none.
  AdjacencyLists read_letters() {
    std::vector<std::vector<Wire>> constants(automaton_.states);
    for (std::size_t letter = 0; letter < automaton_.letters.size(); ++letter) {
      const automata::Transformation& map = automaton_.letters[letter];
      if (automata::is_constant(map)) {
        constants[map[0]].push_back(automaton_.guards[letter]);
        continue;
      }
      for (std::uint32_t from = 0; from < automaton_.states; ++from)
        sources_[map[from]][from].push_back(automaton_.guards[letter]);
    }
    const Wire rests = circuit_.negate(circuit_.any(automaton_.guards));
    AdjacencyLists graph(automaton_.states);
    for (std::uint32_t state = 0; state < automaton_.states; ++state) {
      sources_[state][state].push_back(rests);
      equations_[state].known = {circuit_.any(constants[state])};
      for (const auto& source : sources_[state]) graph[state].push_back(source.first);
    }
    return graph;
  }

  void write_equations(const std::vector<std::uint32_t>& component) {
    const std::set<std::uint32_t> unknowns(component.begin(), component.end());
    const Formula first_event = !formulas_.diamond(back_, logic::truth);
    for (const std::uint32_t state : component) {
      std::vector<Wire> known{equations_[state].known.code};
      for (const auto& [from, guards] : sources_[state]) {
        const Wire leads_here = circuit_.any(guards);
        if (!unknowns.contains(from)) {
          known.push_back(circuit_.both(leads_here, before_[from]));
          continue;
        }
        add(state, from, {formulas_.sequence(formulas_.guard({leads_here}), back_), 1});
        if (from == automaton_.start) known.push_back(circuit_.both(leads_here, first_event.code));
      }
      equations_[state].known = {circuit_.any(known)};
    }
  }

  void add(std::uint32_t state, std::uint32_t unknown, Coefficient term) {
    const auto [entry, is_new] = equations_[state].terms.emplace(unknown, term);
    if (!is_new)
      entry->second = {formulas_.choice(entry->second.path, term.path), entry->second.moves + term.moves};
    if (unknown != state) equations_[unknown].users.insert(state);
  }

  /// The moves in the terms that eliminating the state would make (after Delgado and Morais).
  std::size_t growth(std::uint32_t state) const {
    const Equation& equation = equations_[state];
    std::size_t loop = 0;
    std::size_t onward = 0;
    std::size_t inward = 0;
    for (const auto& [unknown, term] : equation.terms) (unknown == state ? loop : onward) += term.moves;
    for (const std::uint32_t user : equation.users) inward += equations_[user].terms.at(state).moves;
    const std::size_t exits = equation.terms.size() - equation.terms.count(state);
    return inward * exits + (onward + loop * exits) * equation.users.size();
  }

  void eliminate(std::uint32_t state) {
    Equation& equation = equations_[state];
    // Arden's rule: x = <π> x | φ has the solution <π*> φ.
    if (const auto loop = equation.terms.extract(state)) {
      const Path repeated = formulas_.star(loop.mapped().path);
      equation.known = formulas_.diamond(repeated, equation.known);
      moves_ += loop.mapped().moves;
      for (auto& [unknown, term] : equation.terms) {
        term = {formulas_.sequence(repeated, term.path), loop.mapped().moves + term.moves};
      }
    }
    for (const auto& [unknown, term] : equation.terms) {
      equations_[unknown].users.erase(state);
      moves_ += term.moves;
    }
    for (const std::uint32_t user : equation.users) {
      const Coefficient way = equations_[user].terms.extract(state).mapped();
      equations_[user].known =
          formulas_.either(equations_[user].known, formulas_.diamond(way.path, equation.known));
      moves_ += way.moves;
      for (const auto& [unknown, term] : equation.terms) {
        add(user, unknown, {formulas_.sequence(way.path, term.path), way.moves + term.moves});
      }
    }
  }

  void solve(std::uint32_t state) {
    Formula& after = after_[state] = equations_[state].known;
    for (const auto& [unknown, term] : equations_[state].terms) {
      after = formulas_.either(after, formulas_.diamond(term.path, after_[unknown]));
    }
    const bool initially = state == automaton_.start;
    before_[state] = formulas_.diamond(back_, after.negated_if(initially)).negated_if(initially).code;
  }

  const automata::GuardedAutomaton& automaton_;
  automata::Circuit& circuit_;
  logic::Formulas& formulas_;
  const Path back_;
  std::vector<std::map<std::uint32_t, std::vector<Wire>>>
      sources_;  ///< Guards, by target and then by source.
  std::vector<Equation> equations_;
  std::vector<Formula> after_;
  std::vector<Wire> before_;
  std::size_t moves_ = 0;
};

}  // namespace

std::optional<std::vector<Wire>> eliminate_states(const automata::GuardedAutomaton& automaton,
                                                  automata::Circuit& circuit, logic::Formulas& formulas,
                                                  logic::Move move, std::size_t most_moves) {
  return StateEliminator(automaton, circuit, formulas, move).run(most_moves);
}

}  // namespace hearsay::translate
