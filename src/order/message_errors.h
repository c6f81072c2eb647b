// What is said about messages that cannot be paired, by one process or by several.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "base/error.h"

namespace hearsay::order {

/// A message as all processes know it.
struct MessageName {
  std::uint32_t channel = 0;
  std::string id;
  auto operator<=>(const MessageName&) const = default;
};

/// Keeps the least, which does not depend on the order in which they are found.
void keep_least(std::optional<MessageName>& least, const std::optional<MessageName>& other);

/// "message `m7` of channel `msg`".
std::string describe_message(const Alphabet& alphabet, const MessageName& message);

Error sent_twice(const Alphabet& alphabet, const MessageName& message, Location location);
Error sent_too_late(const Alphabet& alphabet, const MessageName& message, Location location);
/// `cut` is where some file ends inside a record.
Error never_sent(const Alphabet& alphabet, const MessageName& message, Location receiver,
                 const std::optional<Location>& cut);
Warning pairing_is_guessed(const Alphabet& alphabet, const MessageName& message, bool may_begin_mid_run);

/// A send that cannot happen before a receive does.
struct Dependency {
  MessageName sent;
  MessageName awaited;
};

/// Positions of some that form a cycle: each awaits what the next sends, and the last what the first does.
/// Every awaited message must have its send among them.
std::vector<std::size_t> find_cycle(std::span<const Dependency> dependencies);

/// What may have made a cycle.
struct CycleCause {
  std::optional<MessageName> reused;  ///< An id on the cycle whose pairing is a guess.
  std::vector<Carrier> sorted;        ///< Lifelines on the cycle that have their order from --sort-by.
};

/// `sender` is a place.
Error causal_cycle(const Alphabet& alphabet, const MessageName& message, Location receiver,
                   const std::string& sender, const CycleCause& cause = {});

}  // namespace hearsay::order
