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
#include "order/id_table.h"
#include "order/member_order.h"
#include "order/stream.h"

namespace hearsay::order {

/// Fills `on` with a column for each process, from the columns of `evaluate_conditions`.
void locate_events(const Alphabet& alphabet, const BitColumns& conditions, std::size_t count, BitColumns& on);

/// The error for a process, or for the member with this id, that has events in `other_file` too.
Error shared_lifeline(const Alphabet& alphabet, Carrier carrier, std::string_view id, Location location,
                      const std::string& other_file);

class Lifelines {
 public:
  /// A lifeline's first event. A process has an empty id.
  using FirstSight = std::function<void(Carrier carrier, std::string_view id, const log::Records& records,
                                        std::uint32_t file, std::size_t event)>;

  /// `files` names the files that must not share a lifeline.
  Lifelines(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options);

  /// Fills the batch's `on` and `families`.
  void resolve(const log::Records& records, std::uint32_t file, Batch& batch);
  /// Lets new members take the slots of those that ended in a batch that the engines are done with.
  void release_ended(const Batch& batch);
  /// Takes effect where there are several files.
  void on_first_sight(FirstSight listener) { first_sight_ = std::move(listener); }
  /// Starts a new trace.
  void clear();

  IdTable& ids(std::uint32_t family) { return families_[family].ids; }
  std::string member_name(std::uint32_t family, std::uint32_t slot) const;

 private:
  struct Members {
    IdTable ids;
    /// With several files: the file of each slot. With `until` too, the slots are those of `ever`, which
    /// forgets nothing, or else a member's end in one file could hide its events in another.
    std::vector<std::uint32_t> homes;
    IdTable ever;
  };

  const log::IdColumn& ids_of(const Family& family, const log::Records& records);
  void combine(const Family& family, const log::Records& records, std::uint32_t event);
  void link_until(std::uint32_t family, const log::IdColumn& ids, FamilyLinks& links);
  void check_count(const Family& family, const log::Records& records, const std::vector<Link>& links) const;
  void check_order(const log::Records& records, const Batch& batch);
  void claim_processes(const log::Records& records, std::uint32_t file, const BitColumns& on);
  void claim_members(std::uint32_t family, const log::Records& records, std::uint32_t file,
                     const std::vector<Link>& links);
  [[noreturn]] void refuse_count(const Family& family, const log::Records& records,
                                 std::uint32_t event) const;
  void claim(std::uint32_t& home, Carrier carrier, std::string_view id, const log::Records& records,
             std::uint32_t file, std::size_t event);

  const Alphabet& alphabet_;
  std::vector<std::string> files_;
  std::size_t most_members_;
  FirstSight first_sight_;
  std::vector<Members> families_;
  std::vector<std::uint32_t> process_homes_;
  std::optional<MemberOrder> member_order_;  ///< For projections with families.

  BitColumns conditions_;
  log::IdColumn combinations_;
  std::vector<std::vector<std::string_view>> parts_;  ///< One event's ids in each of a family's fields.
  std::vector<std::size_t> next_parts_;
  std::string combination_;
};

}  // namespace hearsay::order
