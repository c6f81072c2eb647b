// The product's side of a comparison with the evaluator.
#pragma once

#include <string>

#include "run/engine.h"
#include "support/trace.h"
#include "translate/pipeline.h"

namespace hearsay::testing {

cascade::Cascade compile(const std::string& spec_text, const translate::BuildOptions& options = {});

/// Sends the events through the ordering layer, `batch` at a time, and then the engine.
/// Unlike the evaluator, this takes a receive that stands before its send.
Verdicts run_cascade(const cascade::Cascade& cascade, const Trace& trace,
                     run::EngineKind engine = run::EngineKind::block, std::size_t batch = 4096);

}  // namespace hearsay::testing
