// A member's or a message's id is a combination: one id from each of its fields.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/records.h"

namespace hearsay::order {

class IdCombiner {
 public:
  /// `most` limits the combinations of one event.
  IdCombiner(const Alphabet& alphabet, std::size_t most) : alphabet_(alphabet), most_(most) {}

  /// The distinct combinations of each event that has its bit in `where`, or of every event if that is null.
  /// Valid until the next call. The carrier is for the error.
  const log::IdColumn& combine(Carrier carrier, std::span<const std::uint32_t> fields,
                               const log::Records& records, const Word* where = nullptr);

 private:
  bool add_combinations(std::uint32_t event);

  const Alphabet& alphabet_;
  std::size_t most_;
  log::IdColumn combinations_;
  std::vector<std::vector<std::string_view>> parts_;  ///< One event's ids in each field.
  std::vector<std::size_t> next_parts_;
  std::string combination_;
};

/// For an event that has more than `most` members of a family, or messages of a channel.
Error too_many_ids(const Alphabet& alphabet, Carrier carrier, std::size_t most, Location location);

/// The parts of a combination of so many fields, joined by ", ".
std::string readable_id(std::size_t fields, std::string_view id);

/// The distinct combinations in records that hold one event. Allocates nothing, and so suits only short
/// lists.
std::size_t count_combinations(std::span<const std::uint32_t> fields, const log::Records& records);
/// Likewise, the messages that it sends or receives. `conditions` are those of `evaluate_conditions`.
std::size_t count_messages(const ChannelEnd& end, const log::Records& records, const BitColumns& conditions);

}  // namespace hearsay::order
