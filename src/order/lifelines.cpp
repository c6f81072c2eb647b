#include "order/lifelines.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "order/chunk.h"

namespace hearsay::order {
namespace {

constexpr std::uint32_t no_file = ~std::uint32_t{0};

// A combination is its ids, each after its length. The length is a run of bytes to add up, ended by one below
// 255, which keeps most combinations within the 8 bytes of a short id.
constexpr std::size_t length_goes_on = 255;

void append_part(std::string& combination, std::string_view part) {
  if (part.size() >= length_goes_on) {
    combination.append(part.size() / length_goes_on, static_cast<char>(length_goes_on));
  }
  combination += static_cast<char>(part.size() % length_goes_on);
  combination += part;
}

std::string_view take_part(std::string_view& combination) {
  std::size_t size = 0;
  for (std::size_t byte = length_goes_on; byte == length_goes_on && !combination.empty(); size += byte) {
    byte = static_cast<unsigned char>(combination.front());
    combination.remove_prefix(1);
  }
  const std::string_view part = combination.substr(0, size);
  combination.remove_prefix(part.size());
  return part;
}

std::string readable_id(const Family& family, std::string_view id) {
  if (family.fields.size() == 1) return std::string(id);
  std::string name(take_part(id));
  while (!id.empty()) name.append(", ").append(take_part(id));
  return name;
}

}  // namespace

void locate_events(const Alphabet& alphabet, const BitColumns& conditions, std::size_t count,
                   BitColumns& on) {
  on.reset(alphabet.processes.size(), count);
  for (std::size_t process = 0; process < alphabet.processes.size(); ++process) {
    std::copy_n(conditions.column(alphabet.processes[process].condition), on.stride(), on.column(process));
  }
}

Lifelines::Lifelines(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options)
    : alphabet_(alphabet), files_(std::move(files)), most_members_(options.limits.members) {
  if (!options.projections.empty() && !alphabet.families.empty()) member_order_.emplace(0, 0);
  clear();
}

void Lifelines::clear() {
  families_.assign(alphabet_.families.size(), {});
  process_homes_.assign(alphabet_.processes.size(), no_file);
  if (member_order_) member_order_.emplace(alphabet_.processes.size(), families_.size());
}

void Lifelines::resolve(const log::Records& records, std::uint32_t file, Batch& batch) {
  evaluate_conditions(alphabet_, records.tests, records.count, conditions_);
  locate_events(alphabet_, conditions_, records.count, batch.on);
  if (files_.size() > 1) claim_processes(records, file, batch.on);
  batch.families.resize(families_.size());
  for (std::uint32_t index = 0; index < families_.size(); ++index) {
    const Family& family = alphabet_.families[index];
    FamilyLinks& links = batch.families[index];
    const log::IdColumn& ids = ids_of(family, records);
    if (family.until) {
      link_until(index, ids, links);
    } else {
      link_column(families_[index].ids, ids, links.members);
    }
    check_count(family, records, links.members);
    if (files_.size() > 1) claim_members(index, records, file, links.members);
  }
  if (member_order_) check_order(records, batch);
}

void Lifelines::check_order(const log::Records& records, const Batch& batch) {
  std::vector<const IdTable*> tables;
  tables.reserve(families_.size());
  for (const Members& members : families_) tables.push_back(&members.ids);
  const std::optional<MemberOrder::Fault> fault =
      member_order_->first_unordered(batch, records.count, tables);
  if (!fault) return;
  throw Error(
      location_of(*records.details, fault->link.event),
      fmt::format("{} {} also has an event in the projection of `{}`, and no shared action orders the two",
                  alphabet_.families[fault->family].name,
                  quoted_id(member_name(fault->family, fault->link.slot)),
                  alphabet_.processes[fault->process].name),
      "give one log in the order in which the events happened, or files to merge with --sort-by FIELD");
}

const log::IdColumn& Lifelines::ids_of(const Family& family, const log::Records& records) {
  const log::IdColumn& first = records.ids[family.fields.front()];
  if (family.fields.size() == 1) return first;
  combinations_.clear();
  parts_.resize(family.fields.size());
  std::vector<std::size_t>& next = next_parts_;
  next.assign(family.fields.size(), 0);
  while (next.front() < first.ids.size()) {
    const std::uint32_t event = first.ids[next.front()].event;
    for (std::size_t field = 0; field < family.fields.size(); ++field) {
      const log::IdColumn& column = records.ids[family.fields[field]];
      parts_[field].clear();
      for (std::size_t& at = next[field]; at < column.ids.size() && column.ids[at].event <= event; ++at) {
        if (column.ids[at].event == event) parts_[field].push_back(column.text(column.ids[at]));
      }
    }
    combine(family, records, event);
  }
  return combinations_;
}

void Lifelines::combine(const Family& family, const log::Records& records, std::uint32_t event) {
  if (std::ranges::any_of(parts_, [](const auto& ids) { return ids.empty(); })) return;
  std::size_t count = 1;
  for (std::vector<std::string_view>& ids : parts_) {
    if (ids.size() == 1) continue;
    std::ranges::sort(ids);
    ids.erase(std::ranges::unique(ids).begin(), ids.end());
    if (count > most_members_ / ids.size()) refuse_count(family, records, event);
    count *= ids.size();
  }
  for (std::size_t number = 0; number < count; ++number) {
    combination_.clear();
    std::size_t rest = number;
    for (const std::vector<std::string_view>& ids : parts_) {
      append_part(combination_, rest == 0 ? ids.front() : ids[rest % ids.size()]);
      if (rest != 0) rest /= ids.size();
    }
    combinations_.add(event, combination_);
  }
}

void Lifelines::link_until(std::uint32_t family, const log::IdColumn& ids, FamilyLinks& links) {
  IdTable& table = families_[family].ids;
  const Word* ends = conditions_.column(*alphabet_.families[family].until);
  links.members.clear();
  links.ended.clear();
  for (std::size_t begin = 0, end = 0; begin < ids.ids.size(); begin = end) {
    const std::uint32_t event = ids.ids[begin].event;
    while (end < ids.ids.size() && ids.ids[end].event == event) ++end;
    const std::size_t from = links.members.size();
    links.members.resize(from + end - begin);
    table.link(ids, begin, end, &links.members[from]);
    drop_repeats(links.members, from);
    if (!get_bit(ends, event)) continue;
    for (const Link link : std::span(links.members).subspan(from)) {
      table.forget(link.slot);
      links.ended.push_back(link);
    }
  }
}

void Lifelines::release_ended(const Batch& batch) {
  for (std::size_t family = 0; family < batch.families.size(); ++family) {
    for (const Link link : batch.families[family].ended) families_[family].ids.release(link.slot);
  }
}

std::string Lifelines::member_name(std::uint32_t family, std::uint32_t slot) const {
  return readable_id(alphabet_.families[family], families_[family].ids.text(slot));
}

void Lifelines::check_count(const Family& family, const log::Records& records,
                            const std::vector<Link>& links) const {
  for (std::size_t at = most_members_; at < links.size(); ++at) {
    if (links[at].event == links[at - most_members_].event) refuse_count(family, records, links[at].event);
  }
}

void Lifelines::claim(std::uint32_t& home, Carrier carrier, std::string_view id, const log::Records& records,
                      std::uint32_t file, std::size_t event) {
  if (home != no_file)
    throw shared_lifeline(alphabet_, carrier, id, location_of(*records.details, event), files_[home]);
  home = file;
  if (first_sight_) first_sight_(carrier, id, records, file, event);
}

void Lifelines::claim_processes(const log::Records& records, std::uint32_t file, const BitColumns& on) {
  for (std::uint32_t process = 0; process < process_homes_.size(); ++process) {
    std::uint32_t& home = process_homes_[process];
    if (home == file) continue;
    for_each_bit(on.column(process), records.count, [&](std::size_t event) {
      if (home != file) claim(home, Carrier::process(process), {}, records, file, event);
    });
  }
}

void Lifelines::claim_members(std::uint32_t family, const log::Records& records, std::uint32_t file,
                              const std::vector<Link>& links) {
  Members& members = families_[family];
  const bool members_end = alphabet_.families[family].until.has_value();
  for (const Link link : links) {
    const std::uint32_t slot = members_end ? members.ever.slot_of(members.ids.text(link.slot)) : link.slot;
    if (slot >= members.homes.size()) members.homes.resize(slot + 1, no_file);
    std::uint32_t& home = members.homes[slot];
    if (home != file)
      claim(home, Carrier::family(family), members.ids.text(link.slot), records, file, link.event);
  }
}

void Lifelines::refuse_count(const Family& family, const log::Records& records, std::uint32_t event) const {
  throw Error(location_of(*records.details, event),
              fmt::format("this event lies on more than {} of family `{}`", counted(most_members_, "member"),
                          family.name),
              "raise the limit with --max-members");
}

Error shared_lifeline(const Alphabet& alphabet, Carrier carrier, std::string_view id, Location location,
                      const std::string& other_file) {
  const std::string& name = carrier_name(alphabet, carrier);
  const std::string lifeline = carrier.kind == Carrier::Kind::family
                                   ? name + " " + quoted_id(readable_id(alphabet.families[carrier.index], id))
                               : alphabet.implicit_process ? "the one lifeline of a spec that names none"
                                                           : "process " + quoted_id(name);
  return {std::move(location),
          fmt::format("{} also has events in {}, so their order is unknown", lifeline, other_file),
          "merge the files by time with --sort-by FIELD, or use --projection if each holds one process"};
}

}  // namespace hearsay::order
