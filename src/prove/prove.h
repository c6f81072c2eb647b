// Questions about all traces, as reachability: the cascade is finite (paper, Theorems 4.3 and 4.4).
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::prove {

struct Claim {
  enum class Kind { rule, final, deadlock_free };
  Kind kind = Kind::rule;
  std::size_t index = 0;  ///< Among the theory's rules or finals.
};

struct Options {
  bool reduce = true;
  Limits limits;
  /// Called now and then with the states stored so far. May throw to end the search.
  std::function<void(std::uint64_t)> progress;
};

struct Result {
  enum class Answer { holds, refuted, unknown };
  Answer answer = Answer::holds;
  std::vector<std::uint32_t> witness;  ///< Declared actions: a shortest word that refutes the claim.
  std::uint64_t states = 0;
};

/// Over the traces that the theory's assumptions and models allow. The alphabet must be closed.
Result decide(const logic::Theory& theory, Claim claim, const Options& options = {});

/// Whether the assumptions and models allow any first event.
bool allows_an_event(const logic::Theory& theory, const Limits& limits);

}  // namespace hearsay::prove
