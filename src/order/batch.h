// What the engines run on: events in an order that respects causality, with ids resolved to small numbers.
#pragma once

#include <cstdint>
#include <vector>

#include "base/bits.h"
#include "log/records.h"

namespace hearsay::order {

/// An event's tie to a member or a message, which is known by its slot. Slots are dense from 0.
struct Link {
  std::uint32_t event = 0;
  std::uint32_t slot = 0;
};

/// Whether each of the events has exactly one link, as is usual for hosts and threads.
inline bool one_link_each(const std::vector<Link>& links, std::size_t events) {
  if (links.size() != events) return false;
  std::uint32_t misplaced = 0;
  for (std::uint32_t lane = 0; lane < events; ++lane) misplaced |= links[lane].event ^ lane;
  return misplaced == 0;
}

/// Lists of links are by ascending event and hold no pair twice.
struct FamilyLinks {
  std::vector<Link> members;
  std::vector<Link> ended;  ///< Members that ended in this batch. Only a later batch may reuse their slots.
  std::uint32_t slots = 0;  ///< Above every slot used so far.
};

/// A message's send comes at an earlier event than its receives. A send overwrites whatever its slot held.
struct ChannelLinks {
  std::vector<Link> sends;
  std::vector<Link> receives;
  std::uint32_t slots = 0;
};

struct Batch {
  std::size_t count = 0;
  BitColumns tests;  ///< A column for each test. Bits past `count` are 0.
  BitColumns on;     ///< A column for each process, likewise.
  std::vector<FamilyLinks> families;
  std::vector<ChannelLinks> channels;
  /// One for each field, and empty unless it holds values. None at all if no field does.
  std::vector<log::IdColumn> values;
  const log::Details* details = nullptr;  ///< Indexed by this batch's events.
  bool ends_execution =
      false;  ///< The trace is complete; a further batch starts a new one. May have no event.
};

}  // namespace hearsay::order
