// A trace from its projections: each file holds one process's events, and the k-th action that some processes
// share is the same event in each of their files. An event is taken once it heads all its participants'
// files.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/records.h"

namespace hearsay::order {

/// For each process the position of its file, or `no_slot`. Throws for a process that has two.
std::vector<std::uint32_t> files_by_process(const Alphabet& alphabet,
                                            const std::vector<std::uint32_t>& processes);

/// The next event in a process's file.
struct Head {
  const Alphabet& alphabet;
  const BitColumns& on;
  const log::Details& details;
  std::uint32_t event;
  std::uint32_t process;

  /// The processes that it lies on. Throws if it is in the wrong file, or one of them has none.
  void find_participants(const std::vector<std::uint32_t>& files,
                         std::vector<std::uint32_t>& participants) const;
  /// `instead` says what the other process's file has.
  [[noreturn]] void refuse_unmatched(std::uint32_t other, const std::string& instead) const;
  std::string action() const;
};

/// One reader for the whole trace, where readers[i] holds the events of processes[i]. A shared event is
/// reported at its place in the file of its first process, and has the ids of all its copies. Each value
/// is that of the first copy that has one, and only times may differ.
std::unique_ptr<log::Reader> join_projections(const Alphabet& alphabet,
                                              std::vector<std::unique_ptr<log::Reader>> readers,
                                              const std::vector<std::uint32_t>& processes);

}  // namespace hearsay::order
