#include "automata/circuit.h"

#include "automata/monoid.h"
#include "base/bits.h"

namespace hearsay::automata {

Wire Circuit::any(std::span<const Wire> wires) {
  if (wires.size() <= 1) return wires.empty() ? constant(false) : wires[0];
  const Wire left = any(wires.first(wires.size() / 2));
  return either(left, any(wires.subspan(wires.size() / 2)));
}

std::vector<Wire> Circuit::any_of_each(const std::vector<std::vector<Wire>>& lists) {
  std::vector<Wire> wires;
  wires.reserve(lists.size());
  for (const auto& list : lists) wires.push_back(any(list));
  return wires;
}

GuardedAutomaton Circuit::gather(std::uint32_t states, std::uint32_t start, const Causes& causes) {
  GuardedAutomaton automaton{{states, start}};
  for (const auto& [map, wires] : causes) {
    if (map == identity(states)) continue;
    const Wire guard = any(wires);
    if (guard == constant(false)) continue;
    automaton.letters.push_back(map);
    automaton.guards.push_back(guard);
  }
  return automaton;
}

std::vector<Wire> Circuit::decode(std::span<const Wire> bits, std::uint32_t count) {
  std::vector<Wire> numbers{constant(true)};
  for (const Wire bit : bits) {
    const std::size_t half = numbers.size();
    for (std::size_t low = 0; low < half && half + low < count; ++low) {
      numbers.push_back(both(numbers[low], bit));
      numbers[low] = both(numbers[low], negate(bit));
    }
  }
  return numbers;
}

std::vector<Wire> Circuit::encode(std::span<const Wire> numbers) {
  std::vector<Wire> bits;
  for (std::uint32_t bit = 0; bit < bits_for(numbers.size()); ++bit) {
    std::vector<Wire> with_bit;
    for (std::size_t number = 0; number < numbers.size(); ++number) {
      if ((number >> bit & 1) != 0) with_bit.push_back(numbers[number]);
    }
    bits.push_back(any(with_bit));
  }
  return bits;
}

}  // namespace hearsay::automata
