// What the ranks do together when events wait, none can go on, and no file can be read any further.
#pragma once

#include "mpi/router.h"

namespace hearsay::mpi {

inline bool is_full(const Task& task, const order::WaitingRoom& room) {
  return room.size() > task.logs.order.limits.waiting;
}

/// Gives up on missing sends if that is allowed. Else some rank throws an Error, or all throw RestartNeeded.
void settle_deadlock(const Task& task, World& world, order::Merger& merger, Router& router,
                     const log::Observations& observations, bool all_read);

}  // namespace hearsay::mpi
