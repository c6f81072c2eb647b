// Every regular trace language has a sentence of LocPastPDL[Y, L] (paper, Theorem 3.2).
#pragma once

#include "hearsay/limits.h"
#include "logic/theory.h"

namespace hearsay::translate {

/// The same theory with a formula for each automaton. Its alphabet must be closed. Throws Error at a limit.
logic::Theory synth(logic::Theory theory, const Limits& limits);

}  // namespace hearsay::translate
