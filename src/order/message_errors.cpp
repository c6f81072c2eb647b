#include "order/message_errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "order/chunk.h"
#include "order/combinations.h"

namespace hearsay::order {
namespace {

std::string describe_lifelines(const Alphabet& alphabet, const std::vector<Carrier>& carriers) {
  if (alphabet.implicit_process) return "the one lifeline of a spec that names none";
  std::vector<std::string> names;
  names.reserve(carriers.size());
  for (const Carrier carrier : carriers) {
    names.push_back((carrier.kind == Carrier::Kind::family ? "family " : "process ") +
                    quoted_id(carrier_name(alphabet, carrier)));
  }
  return fmt::format("{}", fmt::join(names, " and "));
}

}  // namespace

void keep_least(std::optional<MessageName>& least, const std::optional<MessageName>& other) {
  if (other && (!least || *other < *least)) least = other;
}

std::string describe_message(const Alphabet& alphabet, const MessageName& message) {
  const Channel& channel = alphabet.channels[message.channel];
  return "message " + quoted_id(readable_id(channel.send.fields.size(), message.id)) + " of channel " +
         quoted_id(channel.name);
}

Error sent_twice(const Alphabet& alphabet, const MessageName& message, Location location) {
  const Channel& channel = alphabet.channels[message.channel];
  const std::string cause = describe_message(alphabet, message) + " is sent twice";
  if (channel.retried) {
    return {std::move(location), cause + ", and this event shares no lifeline with the first send",
            "add the sender to the channel's fields, since `retried` lets only the same lifeline send again"};
  }
  return {
      std::move(location), cause,
      channel.unicast
          ? "give each message an id of its own. A `unicast` id may serve again only after its receipt, "
            "so the log must show that order: by a reply, or in one file (--sort-by merges several)"
          : "give each message an id of its own, or declare the channel `retried` if its sender repeats it"};
}

Error sent_too_late(const Alphabet& alphabet, const MessageName& message, Location location) {
  return {std::move(location),
          describe_message(alphabet, message) +
              " is sent here, but was taken for missing when too many events waited",
          "raise the limit with --max-waiting"};
}

Error never_sent(const Alphabet& alphabet, const MessageName& message, Location receiver,
                 const std::optional<Location>& cut) {
  const bool unicast = alphabet.channels[message.channel].unicast;
  const std::string cause = describe_message(alphabet, message) + " is received here but never sent" +
                            (unicast ? ", or was already received: the channel is `unicast`" : "");
  if (cut) {
    return {std::move(receiver),
            fmt::format("{}; {} is cut off at line {}, and the send may have been lost there", cause,
                        cut->file, cut->line),
            "give the whole file, or use --allow-missing-sends to check what is left"};
  }
  return {std::move(receiver), cause,
          std::string("add the sender's log, or use --allow-missing-sends if the log begins mid-run") +
              (unicast ? "" : ". To let a rule report such a receive, declare the channel `optional`")};
}

Warning pairing_is_guessed(const Alphabet& alphabet, const MessageName& message, bool may_begin_mid_run) {
  return {{},
          fmt::format(
              "the id of {} is used more than once, and {}, so the pairing of its sends and receives "
              "is a guess",
              describe_message(alphabet, message),
              may_begin_mid_run ? "a send may be missing" : "the files do not give the order of its uses"),
          std::string("add fields to the channel that tell the uses apart, such as the sender") +
              (may_begin_mid_run ? "" : ", or merge the files by time with --sort-by FIELD")};
}

std::vector<std::size_t> find_cycle(std::span<const Dependency> dependencies) {
  std::map<MessageName, std::size_t> senders;
  for (std::size_t at = 0; at < dependencies.size(); ++at) senders.emplace(dependencies[at].sent, at);
  std::vector<std::size_t> path;
  std::vector<bool> seen(dependencies.size());
  std::size_t at = 0;
  for (; !seen[at]; at = senders.at(dependencies[at].awaited)) {
    seen[at] = true;
    path.push_back(at);
  }
  path.erase(path.begin(), std::ranges::find(path, at));
  return path;
}

Error causal_cycle(const Alphabet& alphabet, const MessageName& message, Location receiver,
                   const std::string& sender, const CycleCause& cause) {
  const std::string cycle =
      fmt::format("a causal cycle: {} is received here, but its send at {} depends on this event",
                  describe_message(alphabet, message), sender);
  if (cause.reused) {
    const Warning guess = pairing_is_guessed(alphabet, *cause.reused, false);
    return {std::move(receiver), cycle + "; " + guess.cause, guess.remedy};
  }
  if (cause.sorted.empty()) {
    return {
        std::move(receiver), cycle,
        "check that each lifeline's events stand in order (--sort-by sorts them) and that no id is reused"};
  }
  return {
      std::move(receiver),
      fmt::format("{}. The cycle runs along {}, whose events --sort-by put in order, so clock skew between "
                  "hosts may have made it",
                  cycle, describe_lifelines(alphabet, cause.sorted)),
      "keep each lifeline on one host, as `family f by .f, .host` does, and let messages order the hosts; or "
      "sort by a field that respects causality"};
}

}  // namespace hearsay::order
