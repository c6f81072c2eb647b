// Under --projection a member's events may stand in several files, and then only the shared actions say which
// came first. Vector clocks over the files show whether they do; if not, any verdict would be a guess.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "order/batch.h"
#include "order/id_table.h"
#include "order/recent_ids.h"

namespace hearsay::order {

class MemberOrder {
 public:
  struct Fault {
    std::uint32_t family = 0;
    Link link;
    std::uint32_t process = 0;  ///< Where the member's previous event stands.
  };

  MemberOrder(std::size_t processes, std::size_t families);

  /// Takes the next joined events, and finds the first that does not follow its member's previous one.
  std::optional<Fault> first_unordered(const Batch& batch, std::size_t count,
                                       const std::vector<const IdTable*>& tables);

 private:
  /// An event as a process and that process's time there, in one word. 0 is before all events.
  using Epoch = std::uint64_t;
  struct Members {
    std::vector<Epoch> last;  ///< By slot.
    RecentIds ended;          ///< An end must not hide a concurrent event.
  };

  std::optional<std::uint32_t> tick(const BitColumns& on, std::size_t event);
  std::optional<Fault> step(std::uint32_t family, Link link, std::uint32_t process, const IdTable& ids);

  std::vector<std::vector<std::uint64_t>> clocks_;
  std::vector<Members> families_;
};

}  // namespace hearsay::order
