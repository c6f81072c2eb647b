// The transition function of each kind of stage.
#pragma once

#include <algorithm>

#include "cascade/cascade.h"

namespace hearsay::cascade {

/// input(k) is the value of the stage's input k. `outputs` holds the state that the event sees, and for a
/// lookup gets the result. `next` must be zeros, and gets the new state.
template <class Input>
void step_stage(const Stage& stage, const Input& input, Word* outputs, Word* next) {
  const auto bit = [&](std::size_t k) -> Word { return input(k) ? 1 : 0; };
  const auto letter = [&] {
    Word code = 0;
    for (std::size_t k = 0; k < stage.inputs.size(); ++k) code |= bit(k) << k;
    return code;
  };
  switch (stage.kind) {
    case StageKind::reset: next[0] = bit(0) | (bit(1) & outputs[0]); return;
    case StageKind::toggle: next[0] = outputs[0] ^ bit(0); return;
    case StageKind::table: next[0] = stage.table[letter() * stage.states + outputs[0]]; return;
    case StageKind::lookup: outputs[0] = stage.table[letter()]; return;
    case StageKind::data: return;  // It has no bits; see run::DataStages.
    case StageKind::path: break;
  }
  const auto was_set = [&](std::uint32_t cell) { return get_bit(outputs, cell); };
  for (const Term& term : stage.terms) {
    if (!input(term.guard) || !(term.from.empty() || std::ranges::any_of(term.from, was_set))) continue;
    for (const std::uint32_t cell : term.to) or_bit(next, cell);
  }
}

}  // namespace hearsay::cascade
