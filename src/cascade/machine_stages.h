// Stages for the statements that list states: `automaton` and `model`.
#pragma once

#include "cascade/builder.h"
#include "logic/theory.h"

namespace hearsay::cascade {

/// Runs the DFA over the whole log, which is sound because independent actions commute in it.
/// The signal is for the closing event.
Signal automaton_accepts(Builder& builder, const automata::Dfa& dfa);

/// False at the first event of the process that the model cannot follow.
Signal model_allows(Builder& builder, const logic::Model& model);

}  // namespace hearsay::cascade
