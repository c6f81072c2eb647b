#include "translate/distribute.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "automata/monoid.h"
#include "automata/numbering.h"
#include "base/text.h"
#include "translate/views.h"

namespace hearsay::translate {
namespace {

using automata::Numbering;
using automata::Transformation;
using automata::Wire;
using logic::Formula;
using Elements = std::vector<std::uint32_t>;

/// An element of the monoid: the one of `elements` that the numeral picks. Only those that may occur are
/// listed.
struct Value {
  Elements elements{0};
  Numeral numeral;
};

using Cases = std::vector<std::pair<Wire, Value>>;

automata::Monoid transition_monoid(const logic::Automaton& automaton, const Limits& limits) {
  // A minimal DFA has no more states than its monoid has elements.
  if (automaton.dfa.states() <= limits.monoid) {
    if (auto monoid = automata::Monoid::generate(automata::semiautomaton_of(automaton.dfa), limits.monoid)) {
      return std::move(*monoid);
    }
  }
  throw Error(
      fmt::format("the transition monoid of automaton {} has more than {}", automaton.name,
                  counted(limits.monoid, "element")),
      "split the automaton into smaller ones, or raise --max-monoid; a plain `check` needs no monoid");
}

class Distributor {
 public:
  Distributor(logic::Theory& theory, const logic::Automaton& automaton, Arithmetic& arithmetic,
              const Limits& limits)
      : theory_(theory),
        automaton_(automaton),
        arithmetic_(arithmetic),
        gates_(arithmetic.gates()),
        limits_(limits),
        monoid_(transition_monoid(automaton, limits)),
        plan_(plan_views(theory.alphabet, limits)),
        views_(plan_.views.size()),
        shares_(plan_.shares.size()),
        exact_(automata::identity(monoid_.size())) {
    std::map<std::uint32_t, std::uint32_t> first_to_reach;
    for (const std::uint32_t element : exact_) {
      by_state_.push_back(first_to_reach.emplace(state_after(element), element).first->second);
    }
  }

  Wire run() {
    // What comes first in the closing product matters only by the state that it leads to.
    for (const std::uint32_t view : plan_.order) {
      views_[view] =
          remember(plan_.views[view], view == plan_.shares[plan_.closing[0]].views[0] ? by_state_ : exact_);
    }
    Value whole;
    for (const std::uint32_t share : plan_.closing) {
      whole = multiply(whole, select(choices(plan_.shares[share], true)), by_state_);
    }
    std::vector<std::uint32_t> accepted;
    for (const std::uint32_t element : whole.elements) {
      accepted.push_back(automaton_.dfa.accepting[state_after(element)] ? 1 : 0);
    }
    return arithmetic_.apply(whole.numeral, {}, accepted, 2).wires[0];
  }

 private:
  std::uint32_t state_after(std::uint32_t element) const {
    return monoid_.map(element)[automaton_.dfa.start];
  }

  void charge(std::size_t entries) {
    entries_ += entries;
    if (entries_ <= limits_.table) return;
    throw Error(
        fmt::format("distributing automaton {}, with a monoid of {}, takes more than {} table entries",
                    automaton_.name, counted(monoid_.size(), "element"), with_commas(limits_.table)),
        "split the automaton into smaller ones, or raise --max-table");
  }

  /// `kept` gives for each element the one that stands for it.
  Value multiply(const Value& left, const Value& right, const Elements& kept) {
    charge(left.elements.size() * right.elements.size());
    Numbering<std::uint32_t> products;
    std::vector<std::uint32_t> table;
    for (const std::uint32_t first : left.elements) {
      const Elements row = monoid_.products(first);
      for (const std::uint32_t second : right.elements) table.push_back(products.add(kept[row[second]]));
    }
    return {products.values(), arithmetic_.apply(left.numeral, right.numeral, table, products.size())};
  }

  /// At most one case holds. With none, the value is the identity.
  Value select(const Cases& cases) {
    Numbering<std::uint32_t> elements;
    elements.add(0);
    std::vector<std::vector<std::uint32_t>> tables;
    for (const auto& [when, value] : cases) {
      tables.emplace_back();
      for (const std::uint32_t element : value.elements) tables.back().push_back(elements.add(element));
    }
    std::vector<std::vector<Wire>> wires;
    for (std::size_t index = 0; index < cases.size(); ++index) {
      charge(elements.size());
      const Numeral recoded =
          arithmetic_.apply(cases[index].second.numeral, {}, tables[index], elements.size());
      wires.resize(recoded.wires.size());
      for (std::size_t at = 0; at < wires.size(); ++at)
        wires[at].push_back(gates_.both(cases[index].first, recoded.wires[at]));
    }
    return {elements.values(), {elements.size(), gates_.any_of_each(wires)}};
  }

  /// The last event of `source` at or before the owner's last is known to `listener`.
  Formula heard(std::uint32_t owner, std::uint32_t source, std::uint32_t listener, bool closing) {
    logic::Formulas& formulas = theory_.formulas;
    if (closing) return formulas.l_leq({owner, source, listener});
    const Formula earlier = formulas.y_leq({owner, source, listener});
    const auto shared = [&](const Action& action) {
      return std::ranges::count(action.processes, owner) + std::ranges::count(action.processes, source) == 2;
    };
    if (std::ranges::none_of(theory_.alphabet.actions, shared)) return earlier;
    // Y(owner, source) is strict, so it misses the owner's last event itself.
    const Formula on_source =
        formulas.diamond(formulas.back(logic::Move::process(owner)), formulas.on(source));
    return formulas.choose(on_source, formulas.y_leq({owner, std::nullopt, listener}), earlier);
  }

  /// Each view that the share may be, and when.
  Cases choices(const Share& share, bool closing) {
    Cases cases;
    for (const std::uint32_t view : share.views)
      cases.emplace_back(gates_.constant(cases.empty()), views_[view]);
    for (const Share::Cut& cut : share.cuts) {
      Formula any_heard = logic::falsity;
      for (const std::uint32_t listener : cut.listeners) {
        any_heard = theory_.formulas.either(any_heard, heard(share.process, cut.source, listener, closing));
      }
      const Wire applies = arithmetic_.wire(any_heard);
      for (const auto& [from, to] : cut.moves) {
        cases[to].first = gates_.either(cases[to].first, gates_.both(cases[from].first, applies));
        cases[from].first = gates_.both(cases[from].first, gates_.negate(applies));
      }
    }
    return cases;
  }

  const Value& share(std::uint32_t index) {
    if (!shares_[index]) shares_[index] = select(choices(plan_.shares[index], false));
    return *shares_[index];
  }

  /// The view's new value is `old · added` where `keeps` holds, and else `added` alone.
  struct Update {
    Wire keeps = 0;
    Value added;
  };

  Update update(const View& view) {
    if (view.updates.empty()) return {gates_.constant(false)};
    // The first choice is this very view, which has no value yet and so counts as the identity.
    const Cases own = choices(plan_.shares[view.updates[0].second[0]], false);
    const Value trimmed = select(own);
    std::map<std::vector<std::uint32_t>, Cases> actions_by_shares;
    for (const auto& [action, shares] : view.updates) {
      const Wire occurs = arithmetic_.wire(theory_.formulas.test(theory_.alphabet.actions[action].test));
      actions_by_shares[shares].emplace_back(occurs, Value{{monoid_.step(0, action)}});
    }
    Cases added;
    Wire inside = gates_.constant(false);
    for (const auto& [shares, actions] : actions_by_shares) {
      Value product = trimmed;
      for (const std::uint32_t other : std::span(shares).subspan(1))
        product = multiply(product, share(other), exact_);
      Wire occurs = gates_.constant(false);
      for (const auto& action : actions) occurs = gates_.either(occurs, action.first);
      added.emplace_back(
          occurs, multiply(product, actions.size() == 1 ? actions[0].second : select(actions), exact_));
      inside = gates_.either(inside, occurs);
    }
    const bool always_keeps = own.size() == 1 && view.updates.size() == actions_on(view.process);
    return {always_keeps ? gates_.constant(true) : gates_.both(inside, own[0].first), select(added)};
  }

  std::size_t actions_on(std::uint32_t process) const {
    return std::ranges::count_if(theory_.alphabet.actions, [&](const Action& action) {
      return std::ranges::count(action.processes, process) != 0;
    });
  }

  Value remember(const View& view, const Elements& kept) {
    const auto [keeps, added] = update(view);
    Numbering<std::uint32_t> states;
    states.add(0);
    std::vector<Transformation> multipliers(added.elements.size());
    for (std::uint32_t state = 0; state < states.size(); ++state) {
      charge(2 * multipliers.size());
      const Elements row = monoid_.products(states[state]);
      for (std::size_t at = 0; at < multipliers.size(); ++at)
        multipliers[at].push_back(states.add(kept[row[added.elements[at]]]));
    }
    if (states.size() == 1) return {};

    const Numeral restarts = keeps == gates_.constant(true) ? Numeral{} : Numeral{2, {gates_.negate(keeps)}};
    Numbering<Transformation> letters;
    std::vector<std::uint32_t> table;
    for (const Transformation& multiplier : multipliers) {
      table.push_back(letters.add(multiplier));
      if (restarts.count == 2) table.push_back(letters.add(Transformation(states.size(), multiplier[0])));
    }
    const Numeral letter = arithmetic_.apply(added.numeral, restarts, table, letters.size());
    return {states.values(),
            arithmetic_.remember(view.process, {states.size(), 0, std::move(letters).values()}, letter)};
  }

  logic::Theory& theory_;
  const logic::Automaton& automaton_;
  Arithmetic& arithmetic_;
  automata::Circuit& gates_;
  const Limits& limits_;
  const automata::Monoid monoid_;
  const ViewPlan plan_;
  std::vector<Value> views_;
  std::vector<std::optional<Value>> shares_;
  const Elements exact_;  ///< Each element stands for itself.
  Elements by_state_;     ///< Elements that take the start to the same state count as one.
  std::size_t entries_ = 0;
};

}  // namespace

Wire distribute(logic::Theory& theory, const logic::Automaton& automaton, Arithmetic& arithmetic,
                const Limits& limits) {
  return Distributor(theory, automaton, arithmetic, limits).run();
}

}  // namespace hearsay::translate
