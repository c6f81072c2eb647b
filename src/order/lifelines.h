// Which processes and members each event lies on. A file's order is each lifeline's order, so this is settled
// as the file is read, before any reordering.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "hearsay/error.h"
#include "log/records.h"
#include "order/batch.h"
#include "order/combinations.h"
#include "order/id_table.h"
#include "order/member_order.h"
#include "order/recent_ids.h"
#include "order/stream.h"

namespace hearsay::order {

/// Fills `on` with a column for each process, from the columns of `evaluate_conditions`.
void locate_events(const Alphabet& alphabet, const BitColumns& conditions, std::size_t count, BitColumns& on);

/// The error for a process, or for the member with this id, that has events in `other_file` too.
Error shared_lifeline(const Alphabet& alphabet, Carrier carrier, std::string_view id, Location location,
                      const std::string& other_file);

class Lifelines {
 public:
  /// Hears of each lifeline's first event, and of each member's last. A process has an empty id.
  struct Listener {
    std::function<void(Carrier carrier, std::string_view id, const log::Records& records, std::uint32_t file,
                       std::size_t event)>
        begin;
    std::function<void(Carrier carrier, std::string_view id)> end;
  };

  /// `files` names the files that must not share a lifeline.
  Lifelines(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options);

  /// Fills the batch's `on` and `families`.
  void resolve(const log::Records& records, std::uint32_t file, Batch& batch);
  /// Lets new members take the slots of those that ended in a batch that the engines are done with.
  void release_ended(const Batch& batch);
  /// Takes effect where there are several files.
  void set_listener(Listener listener) { listener_ = std::move(listener); }
  /// Starts a new trace.
  void clear();

  IdTable& ids(std::uint32_t family) { return families_[family].ids; }
  std::string member_name(std::uint32_t family, std::uint32_t slot) const;

 private:
  struct Members {
    IdTable ids;
    std::vector<std::uint32_t> files;  ///< With several files: that of each live member.
    RecentIds ended_files;             ///< Else a member's end in one file could hide its events in another.
  };

  void link_until(std::uint32_t family, const log::IdColumn& ids, FamilyLinks& links);
  void check_count(std::uint32_t family, const log::Records& records, const std::vector<Link>& links) const;
  void check_order(const log::Records& records, const Batch& batch);
  void claim_processes(const log::Records& records, std::uint32_t file, const BitColumns& on);
  void claim_members(std::uint32_t family, const log::Records& records, std::uint32_t file,
                     const FamilyLinks& links);
  void claim(std::uint32_t& known_file, Carrier carrier, std::string_view id, const log::Records& records,
             std::uint32_t file, std::size_t event);

  const Alphabet& alphabet_;
  std::vector<std::string> files_;
  std::size_t most_members_;
  Listener listener_;
  std::vector<Members> families_;
  std::vector<std::uint32_t> process_files_;
  std::optional<MemberOrder> member_order_;  ///< For projections with families.

  BitColumns conditions_;
  std::vector<Link> ending_;  ///< The members of one event.
  IdCombiner combiner_;
};

}  // namespace hearsay::order
