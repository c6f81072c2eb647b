#include "automata/circuit.h"

#include "base/bits.h"

namespace hearsay::automata {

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
