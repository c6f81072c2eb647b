// On a `retried` channel, the lifelines of a message's first send may send it again, to no effect. A lifeline
// stands in one file and in order, so this is settled as the file is read. Any other second send stays, and
// is refused as on every channel.
#pragma once

#include <cstdint>
#include <vector>

#include "alphabet/alphabet.h"
#include "order/id_table.h"
#include "order/lifelines.h"
#include "serial/bytes.h"

namespace hearsay::order {

class Retries {
 public:
  explicit Retries(const Alphabet& alphabet);

  /// The sends that are no retry. The batch has its lifelines. Valid until the next call.
  const log::IdColumn& drop_from(std::uint32_t channel, const log::IdColumn& sends, const Batch& batch);
  /// For each batch, after its channels. A member that takes an ended one's id or slot is another lifeline.
  void end_members(const Batch& batch);

  /// These write and read nothing unless a channel is `retried`. `lifelines` must be loaded first.
  void save(serial::ByteWriter& out, Lifelines& lifelines) const;
  void load(serial::ByteReader& in, Lifelines& lifelines);

 private:
  /// From 1: the processes, then the members in the order of their first sends.
  using LifelineNumber = std::uint64_t;
  struct FirstSends {
    IdTable ids;
    std::vector<std::size_t> lifelines;  ///< For each slot, where its list begins in `lists_`.
  };

  void find_lifelines(const Batch& batch, std::uint32_t event);
  bool shares_lifeline(std::size_t list) const;

  bool is_needed_;
  std::vector<FirstSends> channels_;
  std::vector<std::vector<LifelineNumber>> members_;  ///< By family and slot; 0 if it has sent nothing.
  LifelineNumber last_number_;
  std::vector<LifelineNumber> lists_;  ///< Each ends with 0.
  std::vector<LifelineNumber> own_;    ///< Of the event at hand, ascending.
  log::IdColumn kept_;
};

}  // namespace hearsay::order
