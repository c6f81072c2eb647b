// Specs whose one final is an automaton, for a language that independent actions commute in.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "automata/machine.h"
#include "support/trace.h"

namespace hearsay::testing {

/// For each action a0, a1…, its processes among p0, p1….
using Architecture = std::vector<std::vector<std::uint32_t>>;

/// The declarations, and the DFA as `automaton m`.
std::string automaton_spec(const Architecture& architecture, const automata::Dfa& dfa);

/// A random asynchronous automaton, multiplied out. It has three states or more, and a monoid of at most 150.
automata::Dfa random_trace_automaton(std::mt19937& random, const Architecture& architecture);

/// Over the declared actions, with some much rarer than others, so that processes hear of each other late.
Trace random_word(std::mt19937& random, const Alphabet& alphabet, std::size_t length);

}  // namespace hearsay::testing
