// Logs given as values, served in chunks of any size, and a plain account of what a stream makes of them.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "order/stream.h"

namespace hearsay::order {

using Ids = std::vector<std::string>;

/// Process i holds the events with test i; test 3 ends an `item`; test 4 is free.
/// Families: host; pair by .host, .item; item until. Channels: multicast; unicast; and, `optional retried`,
/// vote from .host, .key where test 4 to .voter, .key where test 3. Expressions read .value.
struct FakeEvent {
  unsigned tests = 0;
  Ids host, item, send, receive, send_once, receive_once, value, key, voter;
  int name = 0;  ///< Given back as the ordinal.
  bool ends_execution = false;
};
inline constexpr unsigned fake_processes = 3;
inline constexpr unsigned ends_item = 8;
inline constexpr unsigned free_test = 16;

using FakeFile = std::vector<FakeEvent>;

const Alphabet& fake_alphabet();

/// How many chunks of the fake readers are alive, and the most that ever were.
struct ChunkCount {
  std::size_t alive = 0;
  std::size_t most = 0;
};

/// Files are named f0, f1, ...; an event's line is its position in its file.
std::vector<std::unique_ptr<log::Reader>> fake_readers(const std::vector<FakeFile>& files, std::size_t chunk,
                                                       ChunkCount* count = nullptr);

/// What an engine would learn of an event. Steps are "LINE<NAME", with 0 for no earlier event.
struct Seen {
  unsigned tests = 0;
  std::multiset<std::string> steps;
  std::multiset<std::string> ended;
  Ids value;
  bool operator==(const Seen&) const = default;
};

struct Replay {
  std::map<int, Seen> events;
  std::vector<int> order;
  std::size_t batches = 0;
  std::size_t executions = 0;
  std::uint32_t item_slots = 0;
  std::uint32_t unicast_slots = 0;
  std::uint64_t missing = 0;
  std::string error;
  std::string warnings;
};

/// Runs a stream as an engine would, with the last event's name as the state of each slot.
Replay replay(const std::vector<FakeFile>& files, std::size_t chunk, OrderOptions options = {},
              ChunkCount* count = nullptr);

}  // namespace hearsay::order
