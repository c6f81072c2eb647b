// The Boolean identities that formulas and signals share. Both are a code that is twice a node's number, plus
// one if it is negated, and node 0 is true. `make` is called only where no identity applies, with the lower
// code first.
#pragma once

#include <algorithm>
#include <cstdint>

namespace hearsay::logic {

template <class Literal, class Make>
Literal fold_conjunction(Literal a, Literal b, Make&& make) {
  constexpr Literal always{0};
  if (b < a) std::swap(a, b);
  if (a == !always || a == !b) return !always;
  return a == always || a == b ? b : make(a, b);
}

/// `make` gets neither negated.
template <class Literal, class Make>
Literal fold_difference(Literal a, Literal b, Make&& make) {
  constexpr Literal always{0};
  const auto [first, second] = std::minmax({Literal{a.code & ~1U}, Literal{b.code & ~1U}});
  const Literal plain = first == second ? !always : first == always ? !second : make(first, second);
  return {plain.code ^ ((a.code ^ b.code) & 1)};
}

/// `algebra` has both() and either().
template <class Algebra, class Literal>
Literal fold_choice(Algebra& algebra, Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) return then;
  const Literal taken = algebra.both(condition, then);
  return algebra.either(taken, algebra.both(!condition, otherwise));
}

}  // namespace hearsay::logic
