// The text of the statements that hold no formula.
#pragma once

#include <string>

#include "logic/theory.h"

namespace hearsay::spec {

std::string print_alphabet(const Alphabet& alphabet);
std::string print_automaton(const Alphabet& alphabet, const logic::Automaton& automaton);
std::string print_model(const Alphabet& alphabet, const logic::Model& model);

}  // namespace hearsay::spec
