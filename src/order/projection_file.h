// One process's file under --projection. The k-th action that some processes share is the same event in each
// of their files, so an event can happen once it is the head, the next event, of all its participants' files.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/records.h"
#include "order/id_table.h"

namespace hearsay::order {

/// For each process the position of its file, or `no_slot`. Throws for a process that has two.
std::vector<std::uint32_t> files_by_process(const Alphabet& alphabet,
                                            const std::vector<std::uint32_t>& processes);

/// A head that cannot happen.
struct BlockedHead {
  Location location;
  std::string action;
  std::vector<std::uint32_t> participants;
  std::uint32_t blocker = 0;  ///< A participant whose file has no head, or another one.
};

struct ProjectionFile {
  std::uint32_t process = 0;
  log::Records records;
  BitColumns on;           ///< A column for each process.
  std::uint32_t next = 0;  ///< The head.

  bool has_head() const { return next < records.count; }
  /// Begins on `records`, which have just been read.
  void start(const Alphabet& alphabet);
  /// The processes that the head lies on. Throws if it is in the wrong file, or one of them has none in
  /// `files`.
  void find_participants(const Alphabet& alphabet, const std::vector<std::uint32_t>& files,
                         std::vector<std::uint32_t>& participants) const;
  BlockedHead blocked_head(const std::vector<std::uint32_t>& participants, std::uint32_t blocker) const;
};

/// Why no file can go on. Both lists are by process; a file that has ended has no head, and some file has
/// one.
Error projections_disagree(const Alphabet& alphabet, std::span<const std::optional<BlockedHead>> heads,
                           std::span<const std::string> names);

}  // namespace hearsay::order
