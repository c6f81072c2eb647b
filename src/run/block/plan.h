// A cascade as a straight carrier of operations on columns, with columns reused once their last reader has
// run.
//
// A column has a lane for each event of the batch; or, if its signal has a family, a lane for each link
// between an event and a member. `spread` and `gather` go between the two.
#pragma once

#include <cstdint>
#include <vector>

#include "cascade/cascade.h"

namespace hearsay::run {

struct Operation {
  enum class Kind : std::uint8_t { conjoin, differ, spread, gather, stage };
  Kind kind = Kind::conjoin;
  std::uint32_t family = cascade::no_family;
  std::uint32_t stage = 0;
  std::uint32_t first = 0;  ///< In BlockPlan::operands: the inputs, then the outputs.
  std::uint32_t inputs = 0;
  std::uint32_t outputs = 1;
};

/// A column's number, and whether it is read inverted.
using Operand = cascade::Signal;

/// Columns are numbered: all ones, the tests, the processes, the gossip queries, then those that are
/// computed. An operation's outputs are none of its inputs.
struct BlockPlan {
  std::uint32_t first_test = 1;
  std::uint32_t first_process = 0;
  std::uint32_t first_query = 0;
  std::uint32_t columns = 0;
  std::vector<Operation> operations;
  std::vector<Operand> operands;
  std::vector<Operand> watched;
};

BlockPlan plan_blocks(const cascade::Cascade& cascade, const std::vector<cascade::Signal>& watched);

}  // namespace hearsay::run
