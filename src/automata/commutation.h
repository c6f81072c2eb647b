// A regular language is a trace language exactly when independent letters commute at every state of
// its minimal DFA. Where they do not, two words show it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "automata/machine.h"

namespace hearsay::automata {

struct WordPair {
  std::vector<std::uint32_t> accepted, rejected;
};

/// Two shortest words that differ by one swap of independent letters and get different answers.
/// The DFA need not be minimal. Takes about states · letters² steps.
std::optional<WordPair> find_noncommuting_words(
    const Dfa& dfa, const std::function<bool(std::uint32_t, std::uint32_t)>& independent);

}  // namespace hearsay::automata
