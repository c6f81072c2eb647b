#include "automata/monoid.h"

#include <algorithm>
#include <numeric>

#include "automata/numbering.h"

namespace hearsay::automata {

Transformation identity(std::uint32_t states) {
  Transformation map(states);
  std::iota(map.begin(), map.end(), 0);
  return map;
}

bool is_constant(const Transformation& map) {
  return std::ranges::adjacent_find(map, std::not_equal_to()) == map.end();
}

Semiautomaton semiautomaton_of(const Dfa& dfa) {
  Semiautomaton automaton{dfa.states(), dfa.start, {dfa.letters, Transformation(dfa.states())}};
  for (std::uint32_t letter = 0; letter < dfa.letters; ++letter) {
    for (std::uint32_t state = 0; state < dfa.states(); ++state) {
      automaton.letters[letter][state] = dfa.step(state, letter);
    }
  }
  return automaton;
}

std::optional<Monoid> Monoid::generate(const Semiautomaton& automaton, std::size_t limit) {
  Monoid monoid;
  monoid.letters_ = automaton.letters.size();
  monoid.found_by_.push_back(0);
  Numbering<Transformation> elements;
  elements.add(identity(automaton.states));
  Transformation product(automaton.states);
  for (std::uint32_t element = 0; element < elements.size(); ++element) {
    for (const Transformation& letter : automaton.letters) {
      std::ranges::transform(elements[element], product.begin(), [&](auto state) { return letter[state]; });
      monoid.next_.push_back(elements.add(product));
      if (elements.size() > limit) return std::nullopt;
      monoid.found_by_.resize(elements.size(), monoid.next_.size() - 1);
    }
  }
  monoid.maps_ = std::move(elements).values();
  return monoid;
}

std::vector<std::uint32_t> Monoid::products(std::uint32_t element) const {
  std::vector<std::uint32_t> row(size(), element);
  for (std::uint32_t other = 1; other < size(); ++other) {
    row[other] = step(row[found_by_[other] / letters_], found_by_[other] % letters_);
  }
  return row;
}

}  // namespace hearsay::automata
