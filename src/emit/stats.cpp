#include "emit/stats.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "base/text.h"
#include "run/layout.h"

namespace hearsay::emit {
namespace {

/// Stages that are alike.
struct Group {
  std::string carriers;
  std::string kind;
  std::uint32_t bits;
  std::string order;
  auto operator<=>(const Group&) const = default;
};

std::map<Group, std::size_t> groups(const cascade::Cascade& cascade) {
  std::map<Group, std::size_t> counts;
  for (const cascade::Stage& stage : cascade.stages) {
    std::string carriers;
    for (std::uint32_t bit = 0; bit < stage.bits(); ++bit) {
      if (bit != 0 && stage.carrier_of(bit) == stage.carrier_of(bit - 1)) continue;
      carriers += (bit == 0 ? "" : "+") + carrier_name(cascade.alphabet, stage.carrier_of(bit));
    }
    ++counts[{carriers, cascade::kind_name(stage), stage.bits(), cascade::group_order(stage)}];
  }
  return counts;
}

std::size_t gates(const cascade::Cascade& cascade) {
  return std::ranges::count_if(cascade.wires, [](const cascade::Wire& wire) {
    return wire.kind >= cascade::WireKind::conjunction && wire.kind <= cascade::WireKind::some_member;
  });
}

std::size_t localized(const cascade::Cascade& cascade) {
  return std::ranges::count_if(cascade.stages, &cascade::Stage::localized);
}

std::vector<Carrier> carriers_with_state(const cascade::Cascade& cascade, const run::Layout& layout) {
  std::vector<Carrier> carriers = all_carriers(cascade.alphabet);
  if (layout.words(Carrier::log()) != 0) carriers.push_back(Carrier::log());
  return carriers;
}

}  // namespace

std::string stats_text(const cascade::Cascade& cascade) {
  std::string text = fmt::format("{} ({} localized), {}\n", counted(cascade.stages.size(), "stage"),
                                 with_commas(localized(cascade)), counted(gates(cascade), "gate"));
  for (const auto& [group, count] : groups(cascade)) {
    text += fmt::format("  {} {}{}{}{}\n", with_commas(count), group.kind,
                        group.carriers.empty() ? "" : " on " + group.carriers,
                        group.bits > 1 ? fmt::format(", {} bits", group.bits) : "",
                        group.order.empty() ? "" : ", group of order " + group.order);
  }
  if (!cascade.queries.empty()) {
    text += fmt::format("{} by {} gossip\n", counted(cascade.queries.size(), "constant"),
                        cascade::method_name(cascade.gossip));
  }
  constexpr std::array holders{"process ", "each member of ", "each message of ", ""};
  const run::Layout layout(cascade);
  text += "state\n";
  for (const Carrier carrier : carriers_with_state(cascade, layout)) {
    const std::size_t gossip = layout.gossip_bits(carrier);
    text += fmt::format("  {}{}: {}{}\n", holders[static_cast<std::size_t>(carrier.kind)],
                        carrier_name(cascade.alphabet, carrier),
                        counted(gossip + layout.stage_bits(carrier), "bit"),
                        gossip == 0 ? "" : fmt::format(" ({} for gossip)", with_commas(gossip)));
  }
  return text;
}

std::string stats_json(const cascade::Cascade& cascade) {
  std::string kinds;
  for (const auto& [group, count] : groups(cascade)) {
    kinds += fmt::format(R"({}{{"kind":"{}","on":"{}","bits":{},"count":{}{}}})", kinds.empty() ? "" : ",",
                         group.kind, group.carriers, group.bits, count,
                         group.order.empty() ? "" : R"(,"group_order":)" + json_string(group.order));
  }
  const run::Layout layout(cascade);
  std::string bits;
  for (const Carrier carrier : carriers_with_state(cascade, layout)) {
    bits += fmt::format("{}\"{}\":{}", bits.empty() ? "" : ",", carrier_name(cascade.alphabet, carrier),
                        layout.gossip_bits(carrier) + layout.stage_bits(carrier));
  }
  return fmt::format(
             R"({{"stages":{},"localized":{},"gates":{},"gossip_queries":{},"kinds":[{}],"bits":{{{}}}}})",
             cascade.stages.size(), localized(cascade), gates(cascade), cascade.queries.size(), kinds, bits) +
         "\n";
}

}  // namespace hearsay::emit
