#pragma once

#include "cascade/compiler.h"

namespace hearsay::translate {

cascade::Signal distribute_automaton(cascade::Compiler& compiler, const logic::Automaton& automaton);

}  // namespace hearsay::translate
