// The NFA of a starred path, as equations between its states (theory: the least fixed point over test edges).
//
// "The rest of the path can be completed from here" is linear over AND and OR: it is an OR of guarded cells,
// where a cell is the bit that a lifeline keeps for the target of one move. Building the forms from the end
// of the path backwards eliminates the test edges on the way, and makes states with equal futures one state.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "cascade/builder.h"
#include "logic/formulas.h"

namespace hearsay::cascade {

/// The OR of (guard & cell) over its entries, by ascending cell. The cell `always` is constantly true.
using Form = std::vector<std::pair<std::uint32_t, Signal>>;
inline constexpr std::uint32_t always = UINT32_MAX;

struct Cell {
  logic::Move move;
  Form next;  ///< What an event on the move's carrier stores.
};

struct PathSystem {
  Form value;               ///< Of `<path> goal` at this event.
  std::vector<Cell> cells;  ///< By ascending carrier.
};

PathSystem solve_path(Builder& builder, const logic::Formulas& formulas, logic::Path path, Signal goal,
                      const std::function<Signal(logic::Formula)>& test_signal);

}  // namespace hearsay::cascade
