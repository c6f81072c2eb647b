// A word as a small process diagram for the terminal: time runs down, and a shared event joins its lines.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"

namespace hearsay::emit {

/// `word` holds declared actions. Only the processes that it touches are drawn.
std::string word_diagram(const Alphabet& alphabet, const std::vector<std::uint32_t>& word);

}  // namespace hearsay::emit
