#include "emit/stats.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "base/json.h"
#include "emit/names.h"
#include "run/layout.h"
#include "spec/print_records.h"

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
    return wire.kind == cascade::WireKind::conjunction || wire.kind == cascade::WireKind::difference ||
           wire.kind == cascade::WireKind::some_member;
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

std::string data_stage_text(const cascade::Cascade& cascade, const logic::DataOperator& data) {
  constexpr std::size_t longest_text = 100;
  std::string text;
  for (const char c : data.text) {
    const bool is_space = c == ' ' || c == '\n' || c == '\r' || c == '\t';
    if (!is_space || !text.ends_with(' ')) text += is_space ? ' ' : c;
  }
  const char* kind = data.kind == logic::DataFunction::Kind::tap        ? "tap"
                     : data.kind == logic::DataFunction::Kind::relation ? "comparison"
                     : data.aggregate != logic::Aggregate::none         ? "aggregate"
                                                                        : "modality";
  return fmt::format("{}{}{}: {}", data.outward ? "outward " : "", kind,
                     data.family ? " on each member of " + cascade.alphabet.families[*data.family].name : "",
                     shortened(text, longest_text));
}

/// What a cascade may have beyond its bits: the lines under each heading that has any.
std::vector<std::pair<const char*, std::vector<std::string>>> further_parts(const cascade::Cascade& cascade) {
  const Alphabet& alphabet = cascade.alphabet;
  std::vector<std::string> data;
  for (const cascade::Stage& stage : cascade.stages) {
    if (stage.kind == cascade::StageKind::data)
      data.push_back(data_stage_text(cascade, cascade.data.operators[stage.data]));
  }
  std::vector<std::string> outward;
  for (const cascade::Output& rule : cascade.rules) {
    if (rule.outward) outward.push_back(rule.name);
  }
  std::vector<std::string> records;
  records.reserve(alphabet.records.statements.size());
  for (const RecordStatement& statement : alphabet.records.statements)
    records.push_back(spec::print_statement(alphabet.records, statement));
  std::vector<std::string> channels;
  for (const Channel& channel : alphabet.channels) {
    if (!is_plain(channel)) channels.push_back(channel_text(alphabet, channel));
  }
  std::vector<std::pair<const char*, std::vector<std::string>>> parts{
      {"data", data}, {"outward", outward}, {"records", records}, {"channels", channels}};
  std::erase_if(parts, [](const auto& part) { return part.second.empty(); });
  return parts;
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
  for (const auto& [heading, lines] : further_parts(cascade)) {
    text += fmt::format("{}\n", heading);
    for (const std::string& line : lines) text += fmt::format("  {}\n", printable(line));
  }
  return text;
}

std::string stats_json(const cascade::Cascade& cascade) {
  JsonList kinds;
  for (const auto& [group, count] : groups(cascade)) {
    JsonObject kind;
    kind.add("kind", group.kind).add("on", group.carriers).add("bits", group.bits).add("count", count);
    kinds.add(group.order.empty() ? kind : kind.add("group_order", group.order));
  }
  const run::Layout layout(cascade);
  JsonObject bits;
  for (const Carrier carrier : carriers_with_state(cascade, layout))
    bits.add(carrier_name(cascade.alphabet, carrier),
             layout.gossip_bits(carrier) + layout.stage_bits(carrier));
  JsonObject stats;
  stats.add("stages", cascade.stages.size())
      .add("localized", localized(cascade))
      .add("gates", gates(cascade));
  stats.add("gossip_queries", cascade.queries.size()).add("kinds", kinds).add("bits", bits);
  for (const auto& [heading, lines] : further_parts(cascade)) stats.add(heading, lines);
  return stats.line();
}

}  // namespace hearsay::emit
