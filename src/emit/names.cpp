#include "emit/names.h"

#include <fmt/core.h>

#include "spec/print_records.h"

namespace hearsay::emit {

const char* carrier_kind_name(Carrier::Kind kind) {
  switch (kind) {
    case Carrier::Kind::process: return "process";
    case Carrier::Kind::family: return "family";
    case Carrier::Kind::channel: return "channel";
    case Carrier::Kind::log: break;
  }
  return "log";
}

const char* outward_kind_name(logic::OutwardNode::Kind kind) {
  using Kind = logic::OutwardNode::Kind;
  switch (kind) {
    case Kind::known: return "known";
    case Kind::awaited: return "awaited";
    case Kind::negation: return "not";
    case Kind::conjunction: return "and";
    case Kind::disjunction: return "or";
    case Kind::equivalence: return "iff";
    case Kind::some: return "some";
    case Kind::all: break;
  }
  return "all";
}

bool is_plain(const Channel& channel) {
  return channel.send.fields.size() == 1 && !channel.send.where && !channel.receive.where &&
         !channel.optional && !channel.retried;
}

std::string channel_text(const Alphabet& alphabet, const Channel& channel) {
  const auto end_text = [&](const ChannelEnd& end) {
    std::string text;
    for (const std::uint32_t field : end.fields)
      text += (text.empty() ? "" : ", ") + spec::field_text(alphabet.fields[field]);
    return end.where ? text + " where …" : text;
  };
  return fmt::format("channel {} from {} to {}{}{}{}", channel.name, end_text(channel.send),
                     end_text(channel.receive), channel.unicast ? " unicast" : "",
                     channel.optional ? " optional" : "", channel.retried ? " retried" : "");
}

}  // namespace hearsay::emit
